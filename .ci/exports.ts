// What the package exports. `npm run record-exports` adds whatever is new to .ci/exports.json.
// It removes nothing, since what is exported must keep working.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** By entry, its names. One that is only a type is written `type Name`. */
export type Exports = Record<string, string[]>

const ROOT = join(import.meta.dirname, '..')
const SNAPSHOT = join(ROOT, '.ci/exports.json')
const LIST = /^export (?:(type )|const )?\{([^}]*)\}/gm
const DECLARATION =
  /^export (?:declare |abstract |async )*(const|let|class|function\*?|type|interface) (\w+)/gm

export function namesIn(source: string, namesAt: (specifier: string) => string[]): string[] {
  const listed = [...source.matchAll(LIST)].flatMap(([, type = '', list = '']) =>
    list.split(',').flatMap((item) => {
      const [, own = '', name] = /^\s*(type )?(?:\S+(?: as|:) )?(\S+)\s*$/.exec(item) ?? []
      return name ? (type || own) + name : []
    }),
  )
  const declared = [...source.matchAll(DECLARATION)].map(([, kind = '', name = '']) =>
    /type|interface/.test(kind) ? `type ${name}` : name,
  )
  const passedOn = [...source.matchAll(/^export \* from '(.+)'/gm)].flatMap(([, from = '']) =>
    namesAt(from).filter((name) => name !== 'default'),
  )
  const main = /^export default /m.test(source) ? ['default'] : []
  return [...new Set([...listed, ...declared, ...passedOn, ...main])].sort()
}

function namesOf(file: string): string[] {
  return namesIn(readFileSync(file, 'utf8'), (from) => namesOf(join(dirname(file), from)))
}

export function currentExports(): Exports {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const entries = Object.entries<string>(exports).flatMap(([key, target]) => {
    if (!target.startsWith('./dist/')) return []
    const entry = key.replace('.', 'capmesh')
    const file = join(ROOT, target.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts'))
    if (!key.includes('*')) return [[entry, namesOf(file)]]
    return readdirSync(dirname(file))
      .flatMap((name) => /^(\w+)\.ts$/.exec(name)?.[1] ?? [])
      .map((name) => [entry.replace('*', name), namesOf(file.replace('*', name))])
  })
  return Object.fromEntries(entries)
}

export const recordedExports = (): Exports => JSON.parse(readFileSync(SNAPSHOT, 'utf8'))

export function lostExports(recorded: Exports, current: Exports): string[] {
  return Object.entries(recorded).flatMap(([entry, names]) =>
    names.filter((name) => !current[entry]?.includes(name)).map((name) => `${name} from ${entry}`),
  )
}

if (import.meta.main) {
  const all = recordedExports()
  for (const [entry, names] of Object.entries(currentExports())) {
    all[entry] = [...new Set([...(all[entry] ?? []), ...names])].sort()
  }
  writeFileSync(SNAPSHOT, JSON.stringify(Object.fromEntries(Object.entries(all).sort()), null, 2))
}
