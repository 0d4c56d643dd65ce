import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

/** The checkout. */
export const ROOT = resolve(import.meta.dirname, '../..')

/** A new, empty folder. Under vitest it is removed when the run ends. */
export function temporaryFolder(label = 'test'): string {
  return mkdtempSync(join(process.env.CAPMESH_TEST_DIR ?? tmpdir(), `capmesh-${label}-`))
}
