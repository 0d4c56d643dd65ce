import { once } from 'node:events'
import { readFileSync, statSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { loadProject } from '../../cli/project/project.ts'
import {
  capmesh,
  ROOT,
  Running,
  startCapmesh,
  temporaryProject,
  writeFiles,
} from '../support/index.ts'

// Each test starts several processes, which is slow on a busy machine.
vi.setConfig({ testTimeout: 300_000 })

const config = (name, more) => ({
  name,
  main: 'worker.ts',
  compatibility_date: '2026-12-01',
  ...more,
})

const FILES = {
  'services/gateway/wrangler.jsonc': `// Comments and trailing commas are fine.\n${JSON.stringify(
    config('front', { vars: { MODE: 'shipped' }, services: [{ binding: 'PAY', service: 'pay' }] }),
  ).replace(/}$/, ',}')}`,
  'services/gateway/worker.ts': `
    import { word } from '../../shared/word.ts'
    export default {
      async fetch({ headers }, { PAY, ...vars }) {
        const pay = await (await PAY.fetch('http://pay')).json()
        return Response.json({ word, vars, pay, ip: headers.get('cf-connecting-ip') })
      },
    }`,
  'services/pay/wrangler.jsonc': config('pay', {
    secrets: { required: ['FROM_ENV', 'UNSET'], optional: ['FROM_FILE'] },
  }),
  'services/pay/worker.ts': 'export default { fetch: (_, env) => Response.json(env) }',
  'shared/word.ts': 'export const word = "first"',
  '.dev.vars': '\uFEFFFROM_FILE="in a file"\r\nMODE=local\r\nUNDECLARED=no\r\n',
}

const get = async (url, init) => (await fetch(url, init)).json()
const workerdOf = (state) => JSON.parse(readFileSync(join(state, 'runtime.json'), 'utf8')).pid

describe.each(['dev', 'serve'])('%s', (name) => {
  it('gives secrets only to the Workers that declare them, and ends workerd on a signal', async () => {
    const cwd = temporaryProject(FILES)
    const state = join(cwd, 'my state')
    const env = { FROM_ENV: 'sk_in_the_environment', MODE: 'ignored' }
    await using mesh = startCapmesh([name, '--port', '0', '--state', 'my state'], { cwd, env })
    const { url } = await mesh.ready(state)
    const headers = { 'cf-connecting-ip': '203.0.113.9', 'x-forwarded-for': '203.0.113.9' }
    expect(await get(url, { headers })).toEqual({
      word: 'first',
      vars: { MODE: 'local' },
      pay: { FROM_ENV: 'sk_in_the_environment', FROM_FILE: 'in a file' },
      ip: '127.0.0.1',
    })
    expect(statSync(join(state, 'dev.json')).mode & 0o777).toBe(0o600)
    expect(readFileSync(join(state, 'data/workerd.capnp'), 'utf8')).not.toContain('sk_in_the')

    const second = await capmesh([name, '--port', '0', '--state', state], { cwd })
    expect(second).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already in use by the mesh'),
    })

    mesh.child.kill(name === 'dev' ? 'SIGINT' : 'SIGTERM')
    expect((await mesh.done).code).toBe(0)
    expect(() => process.kill(workerdOf(state), 0)).toThrow('ESRCH')
  })
})

it('reloads on a change, outlives a broken one, and fails if workerd dies', async () => {
  const cwd = temporaryProject(FILES)
  await using dev = startCapmesh(['dev', '--port', '0'], { cwd })
  const { url } = await dev.ready(join(cwd, '.capmesh'))

  writeFiles(cwd, { 'shared/word.ts': 'export { word } from "./later.ts"' })
  await expect.poll(() => dev.stderr).toContain('shared/word.ts:1:22: Could not resolve')
  expect((await get(url)).word).toBe('first')
  writeFiles(cwd, { 'shared/later.ts': 'export const word = "second"' })
  await expect.poll(async () => (await get(url)).word).toBe('second')

  writeFiles(cwd, { 'shared/later.ts': 'export const word = "x"; throw new Error("at start-up")' })
  await expect.poll(() => dev.stderr).toMatch(/at start-up\s+at shared\/later.ts:1:/)
  writeFiles(cwd, { 'shared/later.ts': 'export const word = "third"', '.dev.vars': 'MODE=changed' })
  await expect.poll(() => get(url)).toMatchObject({ word: 'third', vars: { MODE: 'changed' } })

  await expect.poll(() => dev.stderr).toMatch(/Reloaded in \d+ ms\.\n$/)
  process.kill(workerdOf(join(cwd, '.capmesh')), 'SIGKILL')
  expect(await dev.done).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('workerd ended'),
  })
})

it('ends with npm, which signals only the shell between them', async () => {
  const cwd = temporaryProject(FILES)
  const line = `"${process.execPath}" "${ROOT}/cli/main.ts" dev --port 0; exit`
  const shell = new Running('sh', ['-c', line], {
    cwd,
    env: { npm_lifecycle_script: 'capmesh dev' },
  })
  await shell.ready(join(cwd, '.capmesh'))
  shell.child.kill()
  // This waits for every process that holds the shell's output.
  await shell.done
  expect(() => process.kill(workerdOf(join(cwd, '.capmesh')), 0)).toThrow('ESRCH')
})

it('says so when the port is in use', async () => {
  await using taken = createServer().listen(0, '127.0.0.1')
  await once(taken, 'listening')
  const { port } = taken.address()
  const { code, stderr } = await capmesh(['dev', '--port', port], { cwd: temporaryProject(FILES) })
  expect(code).toBe(1)
  expect(stderr).toContain(`Port ${port} is already in use`)
})

it('runs a command against the mesh, and ends with its exit code', async () => {
  const script = 'fetch(process.env.HEADLESSLY_ENDPOINT).then((it) => process.exit(it.ok ? 7 : 0))'
  const args = ['dev', '--port', '0', '--run', `node -e "${script}"`]
  expect((await capmesh(args, { cwd: temporaryProject(FILES) })).code).toBe(7)
})

it.each([
  [{ 'services/pay/wrangler.jsonc': config('paid') }, '"gateway" binds to the Worker "pay"'],
  [{ '.dev.vars': 'A="two\nlines"\n# A comment\nFROM_FILE: x' }, '.dev.vars:4: expected a line'],
  [
    { 'services/pay/wrangler.jsonc': config('pay', { build: { command: 'echo oops; exit 3' } }) },
    'oops',
  ],
])('names what keeps a project from starting, case %#', async (files, message) => {
  const cwd = temporaryProject({ ...FILES, ...files })
  const { code, stderr } = await capmesh(['dev', '--port', '0'], { cwd })
  expect(stderr).toContain(message)
  expect(code).toBe(1)
})

it.each([
  ['{\n "name": "pay"\n "main"', 'pay/wrangler.jsonc:3:2: this is not valid JSON'],
  [config('pay', { vars: 1 }), 'pay/wrangler.jsonc:5: vars:'],
  [config('pay', { 'KV-namespace': [] }), 'jsonc:5: KV-namespace: write "kv_namespaces"'],
  [config('pay', { kv_namespaces: [{ binding: 'KV ' }] }), 'jsonc:7: kv_namespaces.0.binding: use'],
  [JSON.stringify(config('pay')).replace('}', ',\n"main": "b.ts"}'), ':2: "main" is given twice'],
  [config('front'), 'have the same name'],
])('names what is wrong with a config, case %#', (contents, message) => {
  const root = temporaryProject({ ...FILES, 'services/pay/wrangler.jsonc': contents })
  expect(() => loadProject(root)).toThrow(message)
})
