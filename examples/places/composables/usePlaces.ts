import type { WpClient } from 'nuxt-platen/client'

/** What the PHP controller gives for a place. */
export interface Place {
  id: number
  name: string
  path: string
  latitude: number
  longitude: number
  /** Only in a list. */
  kilometres?: number
}

export type Point = Pick<Place, 'latitude' | 'longitude'>

const ROUTE = ['places/v1', '/places/(?P<id>\\d+)'] as const

function places<Answer>(wp: WpClient) { // eslint-disable-line @typescript-eslint/explicit-function-return-type -- The setters are inferred from the pattern.
  return wp.registerRoute(...ROUTE, { params: ['latitude', 'longitude'] })<Answer>()
}

/** The places around a point, the nearest first. */
export function useNearbyPlaces(point: () => Point): ReturnType<typeof useWpQuery<Place[]>> {
  return useWpQuery(wp => places<Place[]>(wp).latitude(point().latitude).longitude(point().longitude))
}

export function usePlace(id: () => number): ReturnType<typeof useWpQuery<Place>> {
  return useWpQuery(wp => places<Place>(wp).id(id()))
}
