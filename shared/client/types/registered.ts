import type { WpRequest } from './request'

type CamelCase<Name extends string> = Name extends `${infer Head}_${infer Tail}`
  ? CamelCase<`${Head}${Capitalize<Tail>}`>
  : Name extends `${infer Head}-${infer Tail}` ? CamelCase<`${Head}${Capitalize<Tail>}`> : Name

type SetterName<Param extends string> = Param | CamelCase<Param extends `${infer Name}_exclude` ? `exclude_${Name}` : Param>

type Digits = `${'\\d' | '[\\d]' | '[0-9]'}${'+' | '*' | `{${number}}` | `{${number},${number}}`})${string}`

type Groups<Pattern extends string> = Pattern extends `${string}<${infer Name}>${infer Rest}`
  ? Record<CamelCase<Name>, Rest extends Digits ? number | `${number}` : number | string> & Groups<Rest>
  : unknown

type Segments<Path extends string> = Path extends `${infer Head}/${infer Tail}` ? Head | Segments<Tail> : Path

type Fixed<Pattern extends string> = Exclude<
  Pattern extends `/${infer Rest}` ? Fixed<Rest> : Pattern extends `${string}/${infer Rest}` ? Segments<Rest> : never,
  '' | `${string}${'(' | ')' | '[' | ']' | '\\' | '?'}${string}`
>

export type Mixins = Record<string, (this: WpRequest, ...values: never[]) => WpRequest>

type Values<Mixin> = Mixin extends (this: never, ...values: infer List) => unknown ? List : never

/** A request with a setter for each of a pattern's parts, each parameter and each mixin. */
export type Registered<T, Pattern extends string, Param extends string, Own>
  = { [Name in keyof Groups<Pattern>]: (value: Groups<Pattern>[Name]) => Registered<T, Pattern, Param, Own> }
    & { [Name in CamelCase<Fixed<Pattern>>]: (value?: number | string) => Registered<T, Pattern, Param, Own> }
    & { [Name in SetterName<Param>]: (value: unknown) => Registered<T, Pattern, Param, Own> }
    & { [Name in keyof Own]: (...values: Values<Own[Name]>) => Registered<T, Pattern, Param, Own> }
    & WpRequest<T>
