import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { usageError } from '../error.ts'
import type { WorkerConfig } from '../project/config.ts'
import { COMPATIBILITY_DATE, ownEntry, ownPackage } from '../project/own-package.ts'
import { readService, type Service } from '../project/project.ts'
import { type Files, template } from './templates.ts'

/** The files of one service, and the packages that it needs. */
export interface Draft {
  files: Files
  dependencies: Record<string, string>
}

const SHIPPED = fileURLToPath(new URL('../../services', import.meta.url))
const SHIPPED_PREFIX = /^capmesh(?=-)/
const KEYWORDS =
  /^(class|default|delete|do|export|function|import|in|new|package|public|static|switch|contract|query|implement|z)$/

export const bindingOf = (name: string) => name.toUpperCase().replaceAll('-', '_')

export function identifierOf(name: string): string {
  const identifier = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())
  return KEYWORDS.test(identifier) ? `${identifier}Api` : identifier
}

export function checkName(name: string): void {
  if (/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) && name.length <= 30) return
  throw usageError(
    `"${name}" cannot name a service. Use up to 30 lowercase letters, digits and inner dashes.`,
  )
}

export function builtInNames(): string[] {
  return readdirSync(SHIPPED).filter(
    (name) =>
      !['gateway', 'tenant'].includes(name) &&
      existsSync(ownEntry(`capmesh/services/${name}`) ?? ''),
  )
}

const configFile = (config: object): Files => ({
  'wrangler.jsonc': `${JSON.stringify(config, null, 2)}\n`,
})

export function privateConfig(prefix: string, name: string, more?: Partial<WorkerConfig>): Files {
  const config = {
    name: `${prefix}-${name}`,
    main: 'worker.ts',
    compatibility_date: COMPATIBILITY_DATE,
  }
  return configFile({ ...config, workers_dev: false, preview_urls: false, ...more })
}

/** A shipped service's config under a project's names, with bindings only to the services it has. */
export function shippedConfig(prefix: string, name: string, present: string[]): Files {
  const { $schema: _, ...config } = (readService(join(SHIPPED, name)) as Service).config
  const renamed = (worker: string) => worker.replace(SHIPPED_PREFIX, prefix)
  config.name = renamed(config.name)
  config.services &&= config.services
    .map((binding) => ({ ...binding, service: renamed(binding.service) }))
    .filter(({ service }) => present.some((other) => service === `${prefix}-${other}`))
  for (const binding of config.durable_objects?.bindings ?? []) {
    binding.script_name &&= renamed(binding.script_name)
  }
  return configFile(config)
}

function envTypes(name: string, api: string): Files {
  const member = `${bindingOf(name)}: import('capmesh/bindings').Binding<${api}>`
  return {
    'env.d.ts': `declare namespace Cloudflare {\n  interface Env {\n    ${member}\n  }\n}\n`,
  }
}

/** The optional peers that a shipped service imports. */
function peersOf(name: string): Record<string, string> {
  const dir = join(SHIPPED, name)
  const sources = readdirSync(dir).filter(
    (file) => /\.[jt]s$/.test(file) && !/\.(test|config)\./.test(file),
  )
  const code = sources.map((file) => readFileSync(join(dir, file), 'utf8')).join('\n')
  const isImported = (peer: string) => new RegExp(`(from |import\\()['"]${peer}['"/]`).test(code)
  return Object.fromEntries(
    Object.entries(ownPackage.peerDependencies).filter(([peer]) => isImported(peer)),
  )
}

export function builtInService(prefix: string, name: string, present: string[]): Draft {
  const from = `from 'capmesh/services/${name}'`
  const contract = ownEntry(`capmesh/contracts/${name}`)
  const types =
    contract &&
    existsSync(contract) &&
    envTypes(name, `typeof import('capmesh/contracts/${name}').${name}`)
  const files = {
    ...shippedConfig(prefix, name, present),
    'worker.ts': `export * ${from}\nexport { default } ${from}\n`,
    ...types,
  }
  return { files, dependencies: peersOf(name) }
}

export function newService(prefix: string, name: string): Draft {
  const identifier = identifierOf(name)
  const files = {
    ...privateConfig(prefix, name),
    ...template('service', { name, identifier }),
    ...envTypes(name, `typeof import('./contract.ts').${identifier}`),
  }
  return { files, dependencies: { zod: ownPackage.dependencies.zod as string } }
}

/** `spec` is a package's name, with a range after "@" if any. */
export function wrappedPackage(prefix: string, name: string, spec: string): Draft {
  const [, target, range] = /^((?:@[\w.-]+\/)?\w[\w.-]*)(?:@(.+))?$/.exec(spec) ?? []
  if (!target)
    throw usageError(`"${spec}" is not an npm package. Write one such as jose or jose@6.`)
  const worker = `import { RPC } from 'capmesh/rpc'
import * as target from '${target}'

// This serves the package's functions. For a client class, pass \`(env) => new Client(env.KEY)\`.
// Before opening it to the network, list the methods that you mean in \`expose\`.
export default RPC(target, { name: '${name}' })
`
  const files = {
    ...privateConfig(prefix, name),
    'worker.ts': worker,
    ...envTypes(name, `typeof import('${target}')`),
  }
  return { files, dependencies: { [target]: range ?? 'latest' } }
}
