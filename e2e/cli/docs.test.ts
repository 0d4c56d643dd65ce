// Checks the code in README.md and docs/. Words after a fence's language say how:
//   ```ts                    is type-checked, as a module of its own
//   ```ts title="a/b.ts"     is also that file, which the page's other samples can import
//   ```ts fragment           only has to parse
//   ```ts run, ```sh run     also runs, in order, against a mesh, and must succeed
//   ```json, ```jsonc        must parse, unless marked `fragment`
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { build, transform } from 'esbuild'
import { beforeAll, describe, expect, it } from 'vitest'
import { ownSource } from '../../cli/build/plugins.ts'
import { parseJson, readText } from '../../cli/project/files.ts'
import { ownPackage } from '../../cli/project/own-package.ts'
import { ROOT, Running, sharedMesh, temporaryProject, writeFiles } from '../support/index.ts'

const FENCE = /^( *)(`{3,})(\w*)(.*)\n([\s\S]*?)^ *\2$/gm

function samplesOf(page) {
  const text = readText(join(ROOT, page))
  return [...text.matchAll(FENCE)].map(({ 1: indent, 3: language, 4: words, 5: code, index }) => {
    const line = text.slice(0, index).split('\n').length
    const title = /title="([^"]+)"/.exec(words)?.[1]
    return {
      language,
      line,
      code: code.replaceAll(new RegExp(`^${indent}`, 'gm'), ''),
      file: join(page, title ?? `line-${line}.${language}`),
      isFragment: /\bfragment\b/.test(words),
      runs: /(^|\s)run\b/.test(words),
    }
  })
}

const docs = existsSync(join(ROOT, 'docs'))
  ? readdirSync(join(ROOT, 'docs'), { recursive: true })
  : []
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && existsSync(join(ROOT, page)))
  .map((page) => ({ page, samples: samplesOf(page) }))

const sources = Object.entries(ownPackage.exports).map(([entry, file]) => [
  entry.replace('.', 'capmesh'),
  [join(ROOT, file.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts'))],
])
const typed = pages
  .flatMap(({ samples }) => samples)
  .filter(({ language, isFragment }) => language === 'ts' && !isFragment)
const dir = temporaryProject({
  // Blank lines first, so that an error's line is the page's.
  ...Object.fromEntries(typed.map(({ file, line, code }) => [file, '\n'.repeat(line) + code])),
  'canary.ts': `import { query } from 'capmesh/contract'\nquery({ description: 1 })`,
  'tsconfig.json': {
    extends: join(ROOT, 'tsconfig.json'),
    compilerOptions: { paths: Object.fromEntries(sources), moduleDetection: 'force' },
    include: ['**/*.ts'],
    exclude: ['node_modules'],
  },
})

let errors = []
beforeAll(async () => {
  const { stdout } = await new Running(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd: dir }).done
  errors = stdout.split(/\n(?=\S)/)
})

it('catches a sample that misuses the package', () => {
  expect(errors.find((error) => error.startsWith('canary.ts(2,'))).toMatch(/not assignable/)
})

/** Runs a sample as a reader would after `npm start`, but in a tenant of the page's own. */
async function run({ language, code, file }, mesh, tenant) {
  const local = code
    .replaceAll(/(localhost|127\.0\.0\.1):8787/g, new URL(mesh.url).host)
    .replaceAll(/(?<=[~'"]|--tenant )acme(?![\w.@-])/g, tenant.name)
  const { url, operatorToken } = mesh
  const { name, apiKey, adminKey } = tenant
  writeFiles(dir, { '.capmesh/dev.json': { url, tenant: name, apiKey, adminKey, operatorToken } })
  const env = {
    KEY: apiKey,
    ADMIN_KEY: adminKey,
    OPERATOR_TOKEN: operatorToken,
    HEADLESSLY_ENDPOINT: url,
    HEADLESSLY_TENANT: name,
    HEADLESSLY_API_KEY: apiKey,
  }
  if (language !== 'ts') {
    const prelude = `
      curl() { command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }
      capmesh() { "${process.execPath}" "${ROOT}/cli/main.ts" "$@"; }
      npx() { "$@"; }\n`
    return new Running('bash', ['-euo', 'pipefail', '-c', prelude + local], { cwd: dir, env }).done
  }
  const outfile = join(dir, 'sample.mjs')
  const stdin = { contents: local, loader: 'ts', resolveDir: join(dir, file, '..') }
  await build({
    stdin,
    outfile,
    bundle: true,
    format: 'esm',
    packages: 'external',
    plugins: [ownSource],
  })
  return new Running(process.execPath, [outfile], { cwd: dir, env }).done
}

describe.each(pages)('$page', ({ page, samples }) => {
  it('has samples that compile', async () => {
    for (const { language, code, line, isFragment } of samples) {
      const source = `${page}, in the sample at line ${line}`
      if (language === 'ts' && isFragment)
        await transform(code, { loader: 'ts', sourcefile: source })
      if (/^jsonc?$/.test(language) && !isFragment) parseJson(code, source)
    }
    expect(errors.filter((error) => error.startsWith(`${page}/`))).toEqual([])
  })

  if (!samples.some(({ runs }) => runs)) return
  it('has samples that run', async () => {
    const mesh = sharedMesh()
    const tenant = await mesh.tenant()
    for (const sample of samples.filter(({ runs }) => runs)) {
      const { code, stdout, stderr } = await run(sample, mesh, tenant)
      expect(code, `${page}:${sample.line}\n${stdout}${stderr}`).toBe(0)
    }
  })
})
