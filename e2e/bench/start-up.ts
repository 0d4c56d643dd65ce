// workerd's CPU time for compiling a Worker and running its top level.
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { durableClassesOf } from '../../cli/project/config.ts'
import type { Service } from '../../cli/project/project.ts'
import { type MeshSetup, shippedBuild, startMesh, type TestMesh } from '../support/mesh.ts'
import type { Figure } from './footprint.ts'
import { cpuSeconds, hasCpuClock } from './runtime.ts'
import { sideFile } from './service-cases.ts'

const BOOTS = 15
const LIMIT_MS = 500

/** The same files under an entry that loads none, since workerd copies them all into its config. */
function idle(service: Service, dir: string): Service {
  const { config } = service
  cpSync(service.dir, dir, { recursive: true })
  const objects = [...durableClassesOf(config).keys()].map((name) => `export class ${name} {}`)
  writeFileSync(join(dir, 'idle.js'), [...objects, 'export default {}'].join('\n'))
  return { ...service, dir, config: { ...config, main: 'idle.js' } }
}

async function bootMs(mesh: TestMesh): Promise<number> {
  await mesh.restart()
  return cpuSeconds(mesh.pid) * 1000
}

/** Other work on the machine only ever adds, so the quickest boots are the ones to compare. */
async function startUpMs(setup: MeshSetup): Promise<number> {
  await using real = await startMesh(setup)
  await using control = await startMesh({ ...setup, adapt: idle })
  let [quickest, floor] = [Infinity, Infinity]
  for (let boot = 0; boot < BOOTS; boot++) {
    quickest = Math.min(quickest, await bootMs(real))
    floor = Math.min(floor, await bootMs(control))
  }
  return Math.max(0, Math.round(quickest - floor))
}

export async function* startUps(): AsyncGenerator<Figure> {
  if (!hasCpuClock) return
  const alone = (name: string) => ({ only: [], workers: { [name]: { main: sideFile(name) } } })
  const setups: [string, MeshSetup][] = [
    ['a bare entrypoint with Zod', alone('entrypoint')],
    ['rpc/tiny with REST', alone('tiny')],
    ['rpc/tiny with every transport', alone('tiny-all')],
    ['RPC()', alone('flat')],
  ]
  for (const { name } of (await shippedBuild()).services) setups.push([name, { only: [name] }])
  for (const [name, setup] of setups) {
    yield { name: `Start-up: ${name}`, value: await startUpMs(setup), unit: 'ms', limit: LIMIT_MS }
  }
}
