export { auth } from './auth.ts'
export { cache } from './cache.ts'
export { cors } from './cors.ts'
export { rateLimit } from './rate-limit.ts'
