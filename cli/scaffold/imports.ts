import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const IMPORT =
  /^(?:import|export) (?!type\b)(?:[^'"=()]*\bfrom )?['"]([^'"]+)['"]|\bimport\(['"]([^'"]+)['"]\)/gm

/** The packages that one of this package's own modules loads, itself or through the others. */
export function packagesLoadedBy(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !/\.[jt]sx?$/.test(file) || !existsSync(file)) return []
  seen.add(file)
  const specifiers = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map(
    (it) => it[1] ?? it[2] ?? '',
  )
  const packages = specifiers.flatMap((specifier) =>
    specifier.startsWith('.')
      ? packagesLoadedBy(join(dirname(file), specifier), seen)
      : (/^(@[^/]+\/)?[^/:]+(?=\/|$)/.exec(specifier)?.[0] ?? []),
  )
  return [...new Set(packages)]
}
