import { z } from 'zod'

// The only write that this site allows. WordPress decides who may make it.
export default defineWpWrite({
  route: '/places/v1/places',
  schema: z.object({
    name: z.string().trim().min(1).max(200),
    latitude: z.number().min(-90).max(90),
    longitude: z.number().min(-180).max(180),
  }),
})
