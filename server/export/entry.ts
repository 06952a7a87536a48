// The entry of the server that Nitro builds for prerendering: Nitro's own, and the export.
export * from '#platen/prerenderer'
export { exportSite } from './export-site'
