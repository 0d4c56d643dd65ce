import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { buildProject } from '../../cli/build/build.ts'
import { cachedBundle } from '../../cli/build/cache.ts'
import { loadProject } from '../../cli/project/project.ts'
import { temporaryFolder, temporaryProject, writeFiles } from '../support/index.ts'

const config = (more) => ({ name: 'only', compatibility_date: '2026-12-01', ...more })

/** Makes a project's files old, since a bundle of files saved a moment ago is not kept. */
function age(root, seconds) {
  const inServices = readdirSync(join(root, 'services'), { recursive: true })
  for (const path of ['package.json', ...inServices.map((it) => join('services', it))]) {
    utimesSync(join(root, path), seconds, seconds)
  }
}

it('reuses a bundle until a file in it, a file beside it or its config changes', async () => {
  const root = temporaryProject({
    'services/only/wrangler.jsonc': config({ main: 'worker.ts' }),
    'services/only/worker.ts': 'one',
  })
  const inputs = new Set([join(root, 'services/only/worker.ts')])
  let builds = 0
  const build = async () => {
    const make = async () => ({ inputs, files: new Map([['only.js', Uint8Array.of(++builds)]]) })
    return (await cachedBundle(root, loadProject(root).services[0], make)).files.get('only.js')[0]
  }
  age(root, 1000)
  expect([await build(), await build()]).toEqual([1, 1])

  writeFiles(root, { 'services/only/worker.ts': 'two' })
  age(root, 2000)
  expect([await build(), await build()]).toEqual([2, 2])

  writeFiles(root, { 'services/only/wrangler.jsonc': config({ main: 'worker.ts', minify: true }) })
  age(root, 2000)
  expect([await build(), await build()]).toEqual([3, 3])

  writeFiles(root, { 'services/only/worker.tsx': 'a rival' })
  expect(await build()).toBe(4)
})

it('runs a build command only after a change, and copies its assets into the build', async () => {
  const root = temporaryProject({
    'services/only/wrangler.jsonc': config({
      build: { command: 'mkdir -p dist && cp page.txt dist/' },
      assets: { directory: 'dist' },
    }),
    'services/only/page.txt': 'first',
  })
  const out = temporaryFolder('build')
  const made = join(root, 'services/only/dist/page.txt')
  const build = () => buildProject(loadProject(root), out)
  await build()
  utimesSync(made, 1000, 1000)
  await build()
  expect(statSync(made).mtimeMs).toBe(1_000_000)

  writeFiles(root, { 'services/only/page.txt': 'second' })
  await build()
  rmSync(join(root, 'services'), { recursive: true })
  expect(readFileSync(join(out, 'only/assets/page.txt'), 'utf8')).toBe('second')
})
