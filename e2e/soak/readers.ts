// The three ways to follow a tenant's log. Each resumes from its own cursor after any loss.
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Headlessly } from '../../bindings/sdk/index.ts'
import type { TestTenant } from '../support/client.ts'
import { type Trial, until } from './trial.ts'

const RETRY_MS = 50

export function sdkOf({ name, apiKey }: TestTenant, url: string) {
  return Headlessly({ endpoint: new URL(url).origin, tenant: name, apiKey })
}

type Reader = (
  tenant: TestTenant,
  url: string,
  seen: string[],
  signal: AbortSignal,
) => Promise<void>

const READERS: Record<string, Reader> = {
  async pages({ apiKey }, url, seen, signal) {
    const headers = { authorization: `Bearer ${apiKey}` }
    for (let from = ''; !signal.aborted; ) {
      const page = await fetch(`${url}/events?limit=1000${from}`, { headers, signal })
        .then((response) => response.json())
        .catch(() => ({}))
      for (const { id } of page.results ?? []) seen.push(id)
      if (page.cursor) from = `&cursor=${page.cursor}`
      if (!page.hasMore) await sleep(RETRY_MS)
    }
  },
  async "the SDK's stream"(tenant, url, seen, signal) {
    const events = sdkOf(tenant, url).events.stream({})
    signal.addEventListener('abort', () => events.return())
    for await (const { id } of events) seen.push(id)
  },
  async 'a WebSocket'({ apiKey }, url, seen, signal) {
    const headers = { authorization: `Bearer ${apiKey}` }
    for (let from = ''; !signal.aborted; await sleep(RETRY_MS)) {
      const socket = new WebSocket(`${url.replace('http', 'ws')}/events${from}`, { headers })
      socket.onmessage = ({ data }) => {
        const { id, cursor } = JSON.parse(data)
        if (!cursor) return
        seen.push(id)
        from = `?cursor=${cursor}`
      }
      await once(socket, 'close', { signal }).catch(() => socket.close())
      socket.onmessage = null
    }
  },
}

/** Resolves once each reader has its first event. `url` is the tenant's, or a relay's to it. */
export async function startReaders(trial: Trial, tenant: TestTenant, url = tenant.url) {
  const stopping = new AbortController()
  const readers = Object.entries(READERS).map(([name, read]) => {
    const seen: string[] = []
    read(tenant, url, seen, stopping.signal).catch((error) => trial.fail(`${name}: ${error}`))
    return { name, seen }
  })
  await until('Opening the feeds', () => readers.every(({ seen }) => seen.length > 0))
  return {
    /** Equality also shows that none was sent an event that a crash then undid. */
    async compareWith(log: { id: string }[]) {
      for (const { name, seen } of readers) {
        await until(`The feed by ${name}`, () => seen.at(-1) === log.at(-1)?.id)
        const at = log.findIndex(({ id }, index) => seen[index] !== id)
        const isSame = at < 0 && seen.length === log.length
        trial.check(isSame, `The feed by ${name} differs from the log at event ${at}.`)
      }
    },
    [Symbol.dispose]: () => stopping.abort(),
  }
}
