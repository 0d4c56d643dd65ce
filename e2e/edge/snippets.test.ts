// The files that `capmesh snippets build` writes, each in a Worker that counts its subrequests.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { bundleSnippet } from '../../cli/edge/snippets.ts'
import {
  capmesh,
  ROOT,
  succeeded,
  type TestMesh,
  temporaryProject,
  writeFiles,
} from '../support/index.ts'
import { authCookie, lines, PUBLIC, SLOWLY, sql, startEdge, visit } from './test/edge.ts'

const NAMES = ['auth', 'cache', 'router']
const TOKEN = 'for-snippets'
const COLLECTOR_URL = 'https://collect.localhost/requests'

/** Stands in for the platform: it gives the snippet no bindings, and routes its `fetch`. */
const platform = (file) => `
  import snippet from './${file}.js'
  let env, count
  globalThis.fetch = (input, init) => {
    count++
    if (input === '${COLLECTOR_URL}') return env.COLLECTOR.fetch(input, init)
    if (typeof input === 'string') return env.MESH.fetch(input, init)
    return (env.NEXT ?? (input.url.includes('.sites.') ? env.SITES : env.MESH)).fetch(input)
  }
  for (const name of ['match', 'put', 'delete']) {
    const real = Cache.prototype[name]
    Cache.prototype[name] = function (...args) { count++; return real.apply(this, args) }
  }
  export default {
    async fetch(request, bindings, ctx) {
      env = bindings
      count = 0
      const work = []
      const response = await snippet.fetch(request, undefined, { waitUntil: (it) => work.push(it) })
      await Promise.all(work)
      const reply = new Response(response.body, response)
      reply.headers.set('subrequests-${file}', count)
      return reply
    },
  }`

let project: string
let mesh: TestMesh

const built = (file) => readFileSync(join(project, 'out', file), 'utf8')
const countsOf = ({ headers }) => NAMES.map((it) => Number(headers.get(`subrequests-${it}`)))

beforeAll(async () => {
  const config = (name, vars) => ({
    name,
    main: 'worker.ts',
    compatibility_date: '2026-12-01',
    vars,
  })
  project = temporaryProject({
    'services/gateway/wrangler.json': config('gateway', { BASE_DOMAIN: 'localhost' }),
    'services/edge/wrangler.json': config('edge', {
      ...{ SITES_DOMAIN: 'sites.localhost', COLLECTOR_URL },
      SITE_HOSTS: { 'pots.localhost': 'pots' },
    }),
  })
  const env = { COLLECTOR_TOKEN: TOKEN }
  succeeded(await capmesh(['snippets', 'build', '--out', 'out'], { cwd: project, env }))
  const settings = { COLLECTOR_URL, COLLECTOR_TOKEN: TOKEN, CACHE_API: true }
  writeFiles(project, { 'out/wide.js': await bundleSnippet(ROOT, 'cache', settings) })
  const workers = Object.entries({
    auth: 'cache',
    cache: 'router',
    router: '',
    wide: 'router',
  }).map(([name, next]) => {
    writeFiles(project, { [`out/run-${name}.js`]: platform(name) })
    const services = [
      { binding: 'MESH', service: 'capmesh-gateway' },
      { binding: 'SITES', service: 'capmesh-sites' },
      { binding: 'COLLECTOR', service: 'capmesh-analytics' },
      ...(next ? [{ binding: 'NEXT', service: next }] : []),
    ]
    return [name, { main: join(project, `out/run-${name}.js`), services }]
  })
  mesh = await startEdge({
    entry: 'auth',
    workers: Object.fromEntries(workers),
    secrets: { COLLECTOR_TOKEN: TOKEN },
    sites: { pots: lines({ path: '/', html: 'Pots' }) },
  })
})
afterAll(() => mesh?.stop())

it.each(NAMES)('keeps the %s snippet under 32 KB, in one file', (name) => {
  const code = built(`${name}.js`)

  expect(Buffer.byteLength(code)).toBeLessThan(32_000)
  expect(code).not.toMatch(/\bimport\s*[("{*]/)
  expect(code.includes(TOKEN)).toBe(name === 'cache')
})

it('builds one of 32,000 bytes, and refuses one that its settings make larger', async () => {
  const padded = (bytes) => bundleSnippet(ROOT, 'router', { SITE_HOSTS: { a: 'x'.repeat(bytes) } })
  const room = 32_000 - Buffer.byteLength(await padded(0))

  expect(Buffer.byteLength(await padded(room))).toBe(32_000)
  await expect(padded(room + 1)).rejects.toThrow(/32001 bytes.*at most 32000.*SITE_HOSTS/)
})

it('writes rules that run them in order, and not on their own collector', () => {
  const { rules } = JSON.parse(built('rules.json'))

  expect(rules.map((it) => it.snippet_name)).toEqual(NAMES.map((it) => `capmesh_${it}`))
  expect(rules[0].expression).toMatch(
    /"\.sites\.localhost".* and http\.host ne "collect\.localhost"$/,
  )
})

it('makes at most 2 subrequests in each, on every path, with cache calls counted', async () => {
  const cookie = await authCookie(mesh, 'kiln')
  const signedIn = () => mesh.fetch('/~kiln/echo', { headers: { cookie } })

  const [readingKeys, knowingKeys] = [await signedIn(), await signedIn()]
  const [miss, hit] = [await visit(mesh, 'pots'), await visit(mesh, 'pots')]
  const ownHost = await mesh.fetch('/', { lens: 'pots' })
  const write = await mesh.fetch('/echo', { json: {} })

  expect((await readingKeys.json()).headers['capmesh-user']).toBe('id=member_1&tenant=kiln')
  expect([miss, hit].map((it) => it.headers.get('x-cache'))).toEqual(['MISS', 'HIT'])
  expect([await hit.text(), await ownHost.text()]).toEqual(['Pots', 'Pots'])
  expect(countsOf(readingKeys)).toEqual([2, 2, 1])
  for (const response of [knowingKeys, miss, ownHost, write]) {
    expect(countsOf(response)).toEqual([1, 2, 1])
  }
  expect(countsOf(hit).slice(0, 2)).toEqual([1, 1])
  const query = `SELECT path FROM requests WHERE path = '/echo' AND method = 'POST'`
  await expect.poll(() => sql(mesh, query), SLOWLY).toHaveLength(1)
})

it("makes 4 on a miss and 2 on a hit when built for the data centre's cache", async () => {
  const get = async () => {
    const { headers } = await fetch(`${mesh.urlOf('wide')}/echo${PUBLIC}`)
    return [headers.get('x-cache'), headers.get('subrequests-wide')]
  }

  expect([await get(), await get()]).toEqual([
    ['MISS', '4'],
    ['HIT', '2'],
  ])
})
