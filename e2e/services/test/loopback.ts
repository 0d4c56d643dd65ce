import { createServer, type IncomingHttpHeaders } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'

export interface Received {
  method: string
  url: URL
  headers: IncomingHttpHeaders
  body: string
}

type Answer = Response | Promise<Response>

/** An answer that never comes. */
export const silence = (): Promise<Response> => new Promise(() => {})

/** A stand-in for a vendor, on 127.0.0.1, that records requests and can be made to fail. */
export async function loopback(answer: (request: Received) => Answer) {
  const received: Received[] = []
  const faults: ((request: Received) => Answer | undefined)[] = []
  const server = createServer(async (incoming, outgoing) => {
    const request = {
      method: incoming.method ?? 'GET',
      url: new URL(incoming.url ?? '/', url),
      headers: incoming.headers,
      body: await text(incoming),
    }
    received.push(request)
    const response = await (faults.shift()?.(request) ?? answer(request))
    outgoing.writeHead(response.status, Object.fromEntries(response.headers))
    outgoing.end(Buffer.from(await response.arrayBuffer()))
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    url,
    received,
    /** Answers the next `times` requests with `fault`, or normally where it returns nothing. */
    fail(times: number, fault: (request: Received) => Answer | undefined) {
      faults.push(...Array.from({ length: times }, () => fault))
    },
    reset() {
      received.length = 0
      faults.length = 0
    },
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
}

export type Loopback = Awaited<ReturnType<typeof loopback>>

/** Answers as the server at `origin` does. */
export function relayTo(origin: string) {
  return ({ method, url, headers, body }: Received): Promise<Response> => {
    const { host, connection, 'content-length': _, 'transfer-encoding': __, ...kept } = headers
    return fetch(origin + url.pathname + url.search, {
      method,
      headers: kept as Record<string, string>,
      body: body || undefined,
      redirect: 'manual',
    })
  }
}
