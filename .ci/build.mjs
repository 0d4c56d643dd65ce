// Compiles the package into dist/, or into the folder given. Installing from a git URL runs this.
import { execFileSync } from 'node:child_process'
import { chmodSync, cpSync, readdirSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

// A checkout runs from its source, so installing its own dependencies needs no build.
if (process.env.CAPMESH_SKIP_BUILD) process.exit()

const root = fileURLToPath(new URL('..', import.meta.url))
const dist = resolve(process.argv[2] ?? join(root, 'dist'))
const tsc = join(
  dirname(createRequire(import.meta.url).resolve('typescript/package.json')),
  'bin/tsc',
)

rmSync(dist, { recursive: true, force: true })
for (const project of ['cli/tsconfig.build.json', 'tsconfig.build.json']) {
  const args = [tsc, '--project', join(root, project), '--outDir', dist]
  execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] })
}
chmodSync(join(dist, 'cli/main.js'), 0o755)

// What the compiler does not carry over: the scaffold, and the configs that "capmesh add" starts from.
cpSync(join(root, 'cli/templates'), join(dist, 'cli/templates'), { recursive: true })
for (const service of readdirSync(join(root, 'services'))) {
  const isCopied = (file) => file === 'wrangler.jsonc' || file.endsWith('.d.ts')
  for (const file of readdirSync(join(root, 'services', service)).filter(isCopied)) {
    cpSync(join(root, 'services', service, file), join(dist, 'services', service, file))
  }
}
