import type { WpAuth } from '../auth'
import type { Patterns } from '../resource'
import type { TransportOptions } from '../transport'
import type { Steps } from './chain'
import type { CoreRoutes } from './core-routes'
import type { Mixins, Registered } from './registered'
import type { WpRequest } from './request'

/** A site's routes, from `readIndex()` or from the file that the types command writes. */
export interface WpRoutes<Site = CoreRoutes> {
  namespaces: Record<string, Patterns>
  /** Never set. It carries the routes' types to the client. */
  types?: Site
}

export interface WpClientOptions<Site = CoreRoutes> extends TransportOptions {
  routes?: WpRoutes<Site>
}

/** A request on a route that is known only at run time. */
export type UntypedRequest = WpRequest & { [setter: string]: (...values: unknown[]) => UntypedRequest }

interface ClientMethods<Site> {
  /** The resources of a namespace. Those of `wp/v2` are on the client too. */
  namespace<Name extends keyof Site>(name: Name): Steps<Site[Name]>
  namespace(name: string): Record<string, (value?: number | string) => UntypedRequest>
  /** Any REST path, such as `/wp/v2/posts/3`. */
  route<T = unknown>(path: string): WpRequest<T>
  /** Any URL, such as one from `_links`. Credentials go only to WordPress's own origin. */
  url<T = unknown>(address: string): WpRequest<T>
  /**
   * @example
   * const authors = wp.registerRoute('library/v1', '/author/(?P<id>\\d+)', { params: ['genre'] })
   * await authors<Author>().id(7).genre('poetry')
   */
  registerRoute<Pattern extends string, Param extends string = never, Own = unknown>(
    namespace: string,
    pattern: Pattern,
    options?: { params?: readonly Param[], mixins?: Own & Mixins },
  ): <T = unknown>() => Registered<T, Pattern, Param, Own>
  /** A new client with these credentials. */
  auth(auth: WpAuth): WpClient<Site>
  /** A new client with these routes. */
  withRoutes<Other = CoreRoutes>(routes: WpRoutes<Other>): WpClient<Other>
}

export type WpClient<Site = CoreRoutes> = ClientMethods<Site> & Steps<Omit<Site extends { 'wp/v2': infer Core } ? Core : unknown, keyof ClientMethods<Site>>>
