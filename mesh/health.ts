import { json } from './http.ts'
import type { Transport } from './server.ts'

/** `/health`. It tells nothing but that the service is up, so it needs no credential. */
export const health: Transport = {
  name: 'health',
  serves: (path) => path === '/health',
  admitsAnonymous: true,
  serve: () => json({ status: 'ok' }),
}
