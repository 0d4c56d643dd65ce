import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { buildProject } from '../../cli/build/build.ts'
import { loadProject } from '../../cli/project/project.ts'
import { startMesh } from './mesh.ts'
import { ROOT, temporaryFolder } from './paths.ts'

/** Builds the shipped Workers and starts the shared mesh. Test processes inherit the variables. */
export default async function setup() {
  const dir = temporaryFolder('run')
  process.env.CAPMESH_TEST_DIR = dir
  if (!existsSync(join(ROOT, 'services'))) return () => rmSync(dir, { recursive: true })
  await buildProject(loadProject(ROOT), join(dir, 'build'))
  process.env.CAPMESH_TEST_BUILD = join(dir, 'build')
  const mesh = await startMesh({ behindProxy: true })
  process.env.CAPMESH_TEST_MESH = JSON.stringify(mesh.address)
  return async () => {
    await mesh.stop()
    rmSync(dir, { recursive: true, force: true })
  }
}
