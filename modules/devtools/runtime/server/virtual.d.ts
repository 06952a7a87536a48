/** modules/devtools/index.ts writes it. */
declare module '#platen/dev' {
  export const devSetUp: import('../contract').DevSetUp
}
