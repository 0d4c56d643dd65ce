// What a new user does first, against the mesh that `npm start` runs.
import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, expect, it } from 'vitest'
import {
  launchChromium,
  Running,
  sharedMesh,
  startCapmesh,
  succeeded,
  temporaryFolder,
} from '../support/index.ts'
import { mcpClient } from './test/clients.ts'
import { browserScript } from './test/page.ts'

let browser: Browser
let site: Server

beforeAll(async () => {
  const script = await browserScript(`
    export { newWebSocketRpcSession } from 'capnweb'
    export { Headlessly } from './bindings/sdk/index.ts'`)
  site = createServer(({ url }, response) => {
    const isScript = url === '/library.js'
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`)
    response.end(isScript ? script : '<script src="/library.js"></script>')
  })
  await once(site.listen(0, '127.0.0.1'), 'listening')
  browser = await launchChromium()
})

afterAll(async () => {
  await browser?.close()
  site?.close()
})

/** A page on an origin of its own. */
async function openPage() {
  const page = await browser.newPage()
  await page.goto(`http://127.0.0.1:${site.address().port}`)
  return page
}

it('a browser writes a Contact and pipelines through JOSE; curl and MCP read it, after a restart too', async () => {
  const state = temporaryFolder('state')
  const start = (port) => startCapmesh(['dev', '--port', port, '--state', state])
  await using first = start('0')
  const { url: base, apiKey } = await first.ready(state)
  const url = `${base}/~acme`

  const page = await openPage()
  const { contact, claims, token, sentBeforeAnyReply } = await page.evaluate(
    async ({ url, apiKey }) => {
      const socket = new WebSocket(`${url.replace('http', 'ws')}/rpc`)
      const sent = []
      const send = socket.send.bind(socket)
      socket.send = (message) => sent.push(message) && send(message)
      const replied = new Promise((resolve) => {
        socket.addEventListener('message', () => resolve(sent.join()))
      })
      const api = library.newWebSocketRpcSession(socket).authenticate(apiKey)
      const contact = api.Contact.create({ name: 'Ada Lovelace' })
      const token = api.tokens.issue({ sub: contact.$id })
      const claims = await api.tokens.verify(token)
      return {
        contact: await contact,
        token: await token,
        claims,
        sentBeforeAnyReply: await replied,
      }
    },
    { url, apiKey },
  )
  expect(contact).toMatchObject({ name: 'Ada Lovelace', $context: url })
  expect(claims.sub).toBe(contact.$id)
  expect(sentBeforeAnyReply).toMatch(/authenticate.*create.*issue.*verify/)

  async function expectToRead() {
    const curl = async (...args) => {
      const options = ['-sS', '--noproxy', '*', '-H', `Authorization: Bearer ${apiKey}`]
      return JSON.parse(succeeded(await new Running('curl', [...options, ...args]).done))
    }
    expect(await curl(`${url}/Contact/${contact.$id}`)).toEqual(contact)
    expect(await curl(`${url}/api/tokens/verify`, '-d', JSON.stringify({ token }))).toEqual(claims)
    const client = await mcpClient({ url, apiKey })
    const given = { type: 'Contact', id: contact.$id }
    const { structuredContent } = await client.callTool({ name: 'fetch', arguments: given })
    expect(structuredContent).toEqual(contact)
  }
  await expectToRead()
  await first[Symbol.asyncDispose]()
  await using second = start(new URL(base).port)
  expect((await second.ready(state)).apiKey).toBe(apiKey)
  await expectToRead()
}, 180_000)

it('the SDK writes, fails and subscribes from a page on another origin', async () => {
  const mesh = sharedMesh()
  const { name, apiKey } = await mesh.tenant()
  const page = await openPage()
  const outcome = await page.evaluate(
    async (options) => {
      const $ = library.Headlessly(options)
      const event = new Promise((resolve) => $.events.subscribe('Deal.Advanced', resolve))
      const { $id } = await $.Deal.create({ value: 5 }, { idempotencyKey: 'first' })
      await $.Deal.advance($id)
      const { code, status, details } = await $.Deal.create({}).catch((error) => error)
      return { found: await $.Deal.find(), event: await event, code, status, details }
    },
    { tenant: name, apiKey, endpoint: mesh.url },
  )
  expect(outcome).toMatchObject({
    found: [{ value: 5, stage: 'Qualified' }],
    event: { previous: { stage: 'Lead' } },
    code: 'validation_error',
    status: 422,
    details: [{ field: 'value' }],
  })
})
