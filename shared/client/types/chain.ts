// Routes are described by plain data types, so a generated file needs no import. A shape has
//   result: what it answers with       input: what it can be sent
//   params: its setters' values        steps: where each path setter leads
import type { Optional, WpCollection, WpRequest } from './request'

type Field<Shape, Name extends string, Otherwise> = Shape extends Record<Name, infer Value> ? Value : Otherwise

type Answer<Result> = Result extends (infer Item)[] ? WpCollection<Item> : Result

type Step<To> = To extends { value: infer Value, next: infer Next }
  ? (value: Value) => WpChain<Next>
  : To extends { next: infer Next, item: infer Item }
    ? { (): WpChain<Next>, (value: number | string): WpChain<Item> }
    : () => WpChain<Field<To, 'next', unknown>>

export type Steps<All> = { [Name in keyof All]: Step<All[Name]> }

type Setters<Shape, Params> = { [Name in keyof Params]: (value: Optional<Params[Name]>) => WpChain<Shape> }

/** A request with the setters of its route. */
export type WpChain<Shape> = Steps<Field<Shape, 'steps', unknown>>
  & Setters<Shape, Field<Shape, 'params', unknown>>
  & WpRequest<Answer<Field<Shape, 'result', unknown>>, Field<Shape, 'input', object>>
