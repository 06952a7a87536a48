/** Whether this build is for Vercel, whose functions are frozen between requests and run many at once. */
export const isOnVercel: boolean = import.meta.preset === 'vercel'
