import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import type { WorkerConfig } from './config.ts'
import { readText } from './files.ts'

export const DEV_VARS = '.dev.vars'

export type Variables = Record<string, string | undefined>

export function readDevVars(dir: string): Variables {
  const path = join(dir, DEV_VARS)
  return existsSync(path) ? parseEnv(readText(path)) : {}
}

/**
 * What one Worker gets on top of its config's `vars`. The environment supplies only the secrets
 * that it declares, and the project's .dev.vars also replaces its `vars`. Its own .dev.vars is
 * for it alone, so all of that counts.
 */
export function localValues(
  { name, config }: { name: string; config: WorkerConfig },
  root: string,
  environment: Variables,
): Record<string, string> {
  const secrets = config.secrets?.required ?? []
  const only = (values: Variables, names: string[]) =>
    Object.entries(values).filter(([key]) => names.includes(key))
  const entries = [
    ...only(readDevVars(root), [...secrets, ...Object.keys(config.vars ?? {})]),
    ...Object.entries(readDevVars(join(root, 'services', name))),
    ...only(environment, secrets),
  ]
  return Object.fromEntries(entries.flatMap(([key, value]) => (value ? [[key, value]] : [])))
}
