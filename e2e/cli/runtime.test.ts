import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { launchChromium, startMesh, temporaryProject } from '../support/index.ts'

// (module (func (export "add") (param i32 i32) (result i32) local.get 0 local.get 1 i32.add))
const ADD = '0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b'

const dir = temporaryProject({
  'add.wasm': Buffer.from(ADD, 'hex'),
  'note.txt': 'a "quoted" ünïcode note',
  'legacy.cjs': `module.exports = require('path').posix.join('a', 'b')`,
  'site/public/hello.txt': 'a static file',
  'site/wrangler.jsonc': {
    name: 'site',
    compatibility_date: '2026-12-01',
    build: { command: "node -e \"fs.cpSync('public', 'dist', {recursive: true})\"" },
    assets: { directory: 'dist' },
  },
  'peer.ts': `
    import { WorkerEntrypoint } from 'cloudflare:workers'
    export class Named extends WorkerEntrypoint { props() { return this.ctx.props } }
    export default class extends WorkerEntrypoint { secret() { return this.env.VENDOR_KEY } }`,
  'main.ts': `
    import { DurableObject } from 'cloudflare:workers'
    import add from './add.wasm'
    import legacy from './legacy.cjs'
    import note from './note.txt'

    export class Counter extends DurableObject {
      inMemory = 0
      next() {
        const { sql } = this.ctx.storage
        sql.exec('CREATE TABLE IF NOT EXISTS hits (n); INSERT INTO hits VALUES (1)')
        return { stored: sql.exec('SELECT count(*) n FROM hits').one().n, inMemory: ++this.inMemory }
      }
    }

    const routes = {
      request: (env, { url, headers }) => ({
        url, ip: headers.get('cf-connecting-ip'), forwarded: headers.get('x-forwarded-for'),
      }),
      count: (env, { url }) => env.COUNTER.getByName(new URL(url).search.slice(1)).next(),
      async write(env) {
        await env.KV.put('k', 'in kv')
        await env.R2.put('k', 'in r2')
        await env.D1.exec("CREATE TABLE t (v); INSERT INTO t VALUES ('in d1')")
        return true
      },
      read: async (env) => [
        await env.KV.get('k'),
        await (await env.R2.get('k')).text(),
        await env.D1.prepare('SELECT v FROM t').first('v'),
      ],
      modules: () => [new WebAssembly.Instance(add).exports.add(2, 3), note, legacy],
      values: async (env) => ({
        settings: env.SETTINGS, here: env.VENDOR_KEY ?? null,
        there: await env.PEER.secret(), props: await env.NAMED.props(),
      }),
      async loader(env) {
        const modules = { 'guest.js': 'export default { fetch: () => new Response("guest") }' }
        const guest = env.LOADER.load({ compatibilityDate: '2026-12-01', mainModule: 'guest.js', modules })
        return (await guest.getEntrypoint().fetch('http://guest')).text()
      },
      asset: async (env) => (await env.SITE.fetch('http://site/hello.txt')).text(),
      async cache() {
        const headers = { 'cache-control': 'max-age=60' }
        await caches.default.put('http://cached.test/', new Response('cached', { headers }))
        return (await caches.default.match('http://cached.test/')).text()
      },
      limit: async (env) => (await Promise.all([1, 2, 3].map(() => env.LIMIT.limit({ key: 'k' })))),
      send: async (env) => Boolean(await env.JOBS.send('a job') ?? true),
    }

    export default {
      async fetch(request, env) {
        const route = routes[new URL(request.url).pathname.slice(1)]
        return route ? Response.json(await route(env, request)) : new Response('', { status: 404 })
      },
      queue({ messages }) { console.log('received', messages[0].body) },
    }`,
})

const SETTINGS = { text: 'a "quote", a \\ and\na line ✓ 🙂', list: [1] }
const mesh = await startMesh({
  only: [],
  secrets: { VENDOR_KEY: 'sk "x" ✓' },
  workers: {
    main: {
      main: join(dir, 'main.ts'),
      vars: { SETTINGS },
      durable_objects: { bindings: [{ name: 'COUNTER', class_name: 'Counter' }] },
      migrations: [{ tag: 'v1', new_sqlite_classes: ['Counter'] }],
      kv_namespaces: [{ binding: 'KV' }],
      r2_buckets: [{ binding: 'R2', bucket_name: 'files' }],
      d1_databases: [{ binding: 'D1', database_name: 'db' }],
      worker_loaders: [{ binding: 'LOADER' }],
      ratelimits: [{ name: 'LIMIT', namespace_id: '1', simple: { limit: 2, period: 60 } }],
      queues: {
        producers: [{ binding: 'JOBS', queue: 'jobs' }],
        consumers: [{ queue: 'jobs', max_batch_timeout: 0 }],
      },
      triggers: { crons: ['0 0 1 1 *'] },
      services: [
        { binding: 'PEER', service: 'peer' },
        { binding: 'NAMED', service: 'peer', entrypoint: 'Named', props: { caller: 'main' } },
        { binding: 'SITE', service: 'site' },
      ],
    },
    peer: { main: join(dir, 'peer.ts'), secrets: { required: ['VENDOR_KEY'] } },
    site: join(dir, 'site'),
  },
})
afterAll(() => mesh.stop())

const get = async (path, call) => (await mesh.fetch(path, call)).json()
const FORGED = { 'cf-connecting-ip': '203.0.113.9', 'x-forwarded-for': '203.0.113.8, 203.0.113.7' }

it('keeps the Host header, and states the address whatever the client claims', async () => {
  expect(await get('/request', { lens: 'crm', headers: FORGED })).toEqual({
    url: `${mesh.url.replace('//', '//crm.')}/request`,
    ip: '127.0.0.1',
    forwarded: null,
  })
})

it('gives vars and props as written, and a secret only to the Worker that declares it', async () => {
  expect(await get('/values')).toEqual({
    settings: SETTINGS,
    here: null,
    there: 'sk "x" ✓',
    props: { caller: 'main' },
  })
})

it('loads Wasm, text and a CommonJS module that requires a Node built-in', async () => {
  expect(await get('/modules')).toEqual([5, 'a "quoted" ünïcode note', 'a/b'])
})

it('has the Worker Loader, built assets, the cache, rate limits and queues', async () => {
  expect(await get('/loader')).toBe('guest')
  expect(await get('/asset')).toBe('a static file')
  expect(await get('/cache')).toBe('cached')
  expect(await get('/limit')).toContainEqual({ success: false })
  await get('/send')
  await expect.poll(() => mesh.logs()).toContain('received a job')
})

it('evicts a Durable Object, which loses its memory and keeps its storage', async () => {
  await get('/count?evicted')
  expect(await get('/count?evicted')).toEqual({ stored: 2, inMemory: 2 })
  await mesh.evict('main', 'Counter', 'evicted')
  expect(await get('/count?evicted')).toEqual({ stored: 3, inMemory: 1 })
})

it('keeps Durable Objects, KV, R2 and D1 through a SIGKILL', async () => {
  await get('/write')
  await get('/count?killed')
  await mesh.kill()
  await mesh.restart()
  expect(await get('/read')).toEqual(['in kv', 'in r2', 'in d1'])
  expect(await get('/count?killed')).toEqual({ stored: 2, inMemory: 1 })
})

it('is reached by a browser at a subdomain of localhost', async () => {
  await using browser = await launchChromium()
  const page = await browser.newPage()
  const url = `${mesh.url.replace('//', '//crm.')}/request`
  expect(await (await page.goto(url)).json()).toMatchObject({ url })
})

it('behind a proxy, believes only the entry that the proxy added', async () => {
  await mesh.restart({ behindProxy: true })
  const seen = await get('/request', { headers: { ...FORGED, 'x-forwarded-proto': 'https' } })
  expect(seen).toMatchObject({ ip: '203.0.113.7', url: expect.stringMatching(/^https:/) })
})

it('serves static assets as the entry', async () => {
  await mesh.restart({ entry: 'site' })
  expect(await (await mesh.fetch('/hello.txt')).text()).toBe('a static file')
})
