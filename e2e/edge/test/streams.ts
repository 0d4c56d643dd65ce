// Stands in for two Pipelines streams. It takes the first batch of changes, and then says it failed.
import { WorkerEntrypoint } from 'cloudflare:workers'

const received = { requests: [], changes: [] }

export class Stream extends WorkerEntrypoint {
  send(records) {
    const { table } = this.ctx.props
    const isFirst = received[table].length === 0
    received[table].push(...records)
    if (isFirst && table === 'changes') throw new Error('The reply was lost.')
  }
}

export default { fetch: () => Response.json(received) }
