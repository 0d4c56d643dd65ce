// bind() outside a Worker, on connections that break.
import { join } from 'node:path'
import { build } from 'esbuild'
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest'
import { bind } from '../../bindings/index.ts'
import { sample } from '../../mesh/test/sample.ts'
import { launchChromium, ROOT, startMesh, type TestMesh } from '../support/index.ts'
import { wireTo } from './test/wire.ts'

let mesh: TestMesh

beforeAll(async () => {
  const main = join(import.meta.dirname, 'test/sample.ts')
  mesh = await startMesh({ only: [], workers: { sample: { main } } })
})
afterAll(() => mesh?.stop())
afterEach(() => vi.useRealTimers())

/** Resolves once the service is running a call that will not end by itself. */
async function hanging(api) {
  const id = crypto.randomUUID()
  const outcome = api.hang(id).catch((error) => error.code)
  await expect.poll(() => bind(sample, `${mesh.url}/rpc`).isHanging(id)).toBe(true)
  return { outcome }
}

describe('in Node', () => {
  it.each(['ws', 'http'])(
    'a call that is cut off over %s fails, and the next works',
    async (scheme) => {
      using wire = await wireTo(mesh.url)
      using api = bind(sample, `${scheme}://${wire.host}/rpc`)
      const { outcome } = await hanging(api)
      wire.cut()
      expect(await outcome).toBe('connection_lost')
      expect(await api.values.sum([1, 2])).toBe(3)
    },
  )

  it('a stream that is cut off fails', async () => {
    using wire = await wireTo(mesh.url)
    using api = bind(sample, `ws://${wire.host}/rpc`)
    const reading = async () => {
      for await (const _ of api.streams.endless('cut')) wire.cut()
    }
    await expect(reading()).rejects.toMatchObject({ code: 'connection_lost' })
    await expect.poll(() => api.streams.ended('cut')).toBe(true)
  })

  it('a socket that goes silent is given up on', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
    using wire = await wireTo(mesh.url)
    using api = bind(sample, `ws://${wire.host}/rpc`)
    const { outcome } = await hanging(api)
    wire.silence()
    await vi.advanceTimersByTimeAsync(20_000)
    expect(await outcome).toBe('connection_lost')
    expect(await api.values.sum([1, 2])).toBe(3)
  })

  it('a query rides out a restart of the service', async () => {
    using api = bind(sample, `${mesh.url.replace('http', 'ws')}/rpc`, { retries: 12 })
    expect(await api.values.sum([1])).toBe(1)
    await mesh.kill()
    const [sum] = await Promise.all([api.values.sum([2]), mesh.restart()])
    expect(sum).toBe(2)
  })

  it('an address where nothing listens is service_unavailable', async () => {
    const wire = await wireTo(mesh.url)
    wire[Symbol.dispose]()
    using api = bind(sample, `ws://${wire.host}/rpc`)
    await expect(api.whoami()).rejects.toMatchObject({ code: 'service_unavailable' })
  })
})

it('in Chromium, the same client keeps its values and reconnects', async () => {
  const contents = `import { bind } from './bindings/index.ts'
    import { sample } from './mesh/test/sample.ts'
    globalThis.connect = (url) => bind(sample, url)`
  const stdin = { contents, resolveDir: ROOT }
  const { outputFiles } = await build({ stdin, bundle: true, write: false, platform: 'browser' })
  using wire = await wireTo(mesh.url)
  await using browser = await launchChromium()
  const page = await browser.newPage()
  await page.goto(`${mesh.url}/health`)
  await page.evaluate(outputFiles[0].text)

  for (const scheme of ['http', 'ws']) {
    const kinds = await page.evaluate(async (url) => {
      globalThis.api = connect(url)
      const value = await api.values.anything([new Map([[1n, new Date(0)]]), new URL(url)])
      return [value[0].get(1n), value[1]].map((one) => one.constructor.name)
    }, `${scheme}://${wire.host}/rpc`)
    expect(kinds).toEqual(['Date', 'URL'])
  }
  const hang = (id) => page.evaluate((id) => api.hang(id).catch(({ code }) => code), id)
  const { outcome } = await hanging({ hang })
  wire.cut()
  expect(await outcome).toBe('connection_lost')
  expect(await page.evaluate(() => api.values.sum([4, 5]))).toBe(9)
})
