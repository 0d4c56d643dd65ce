import { MeshError } from '../contracts/error.ts'
import type { Session } from './session.ts'

export function checkBatch({ limits, server }: Session, calls: number): void {
  if (calls <= limits.batch) return
  const code = server.host.batchCode ?? 'limit_exceeded'
  throw new MeshError(code, `A batch holds at most ${limits.batch} calls. Send smaller batches.`)
}
