import { rmSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { buildProject } from '../build/build.ts'
import { checkContracts } from '../check/check.ts'
import { ENV_OPTION, inDependencyOrder, inEnvironment } from '../cloudflare/environment.ts'
import { deployedSecrets, wrangler } from '../cloudflare/wrangler.ts'
import { command } from '../command.ts'
import { CliError, messageOf } from '../error.ts'
import { plural } from '../output.ts'
import { secretsOf } from '../project/config.ts'
import { parseJson, readText, shown, writeJson } from '../project/files.ts'
import { loadProject, type Service, serviceNamed } from '../project/project.ts'
import type { Variables } from '../project/secrets.ts'
import { DEFAULT_STATE } from '../runtime/state.ts'

function readSecrets(file: string | undefined): Variables {
  const text = file ? readText(file) : ''
  return text.trimStart().startsWith('{')
    ? (parseJson(text, shown(file ?? '')) as Variables)
    : parseEnv(text)
}

/** Runs `work` on each item, `width` at a time, and starts no more after a failure. */
async function eachOf<T>(items: T[], width: number, work: (item: T) => Promise<void>) {
  const waiting = [...items]
  const failures: unknown[] = []
  const lane = async () => {
    for (let item = waiting.shift(); item && failures.length === 0; item = waiting.shift()) {
      await work(item).catch((error) => failures.push(error))
    }
  }
  await Promise.all(Array.from({ length: width }, lane))
  if (failures.length > 0) throw failures[0]
}

const needsOf = ({ config }: Service) => config.secrets?.required ?? []

export default command({
  args: '[SERVICE...]',
  details:
    'It checks the contracts and the secrets, then uploads each Worker after those that it binds\n' +
    'to. wrangler signs in: run "wrangler login", or set CLOUDFLARE_API_TOKEN. No secret is taken\n' +
    'from .dev.vars or the environment.',
  options: {
    'dry-run': { help: 'Check, build and validate, without reaching Cloudflare' },
    ...ENV_OPTION,
    namespace: { value: 'NAME', help: 'Upload into this Workers for Platforms namespace' },
    'secrets-file': {
      value: 'FILE',
      help: 'Secrets (NAME=value, or JSON) for the Workers that declare them',
    },
  },
  async run({ args, options, out }) {
    const { namespace, 'dry-run': isDryRun = false } = options
    const source = loadProject()
    const project = inEnvironment(source, options.env)
    const { root } = project
    const wanted = args.map((name) => serviceNamed(project.services, name))
    const supplied = readSecrets(options['secrets-file'])
    await checkContracts(source, out, { mayCreate: true })
    const chosen = inDependencyOrder(project).filter(
      (it) => args.length === 0 || wanted.includes(it),
    )
    const outDir = join(root, DEFAULT_STATE, 'deploy')
    const { services } = await buildProject({ ...project, services: chosen }, outDir, {
      clean: true,
    })

    const missing: string[] = []
    await eachOf(services, 4, async (service) => {
      const needed = needsOf(service).filter((name) => !supplied[name])
      // wrangler cannot list the secrets of a Worker in a namespace.
      const canAsk = needed.length > 0 && !isDryRun && !namespace
      const present = canAsk ? await deployedSecrets(root, service) : []
      for (const name of needed)
        if (!present.includes(name)) missing.push(`${name} (${service.name})`)
    })
    const list = missing.sort().join(', ')
    if (list && isDryRun) out.note(`A real deployment will need these secrets: ${list}.`)
    else if (list) {
      const other = namespace
        ? ''
        : `, or run "capmesh secrets set NAME${options.env ? ` --env ${options.env}` : ''}"`
      const message = `Nothing was deployed, as these secrets are missing: ${list}.`
      throw new CliError(`${message}\nGive them with --secrets-file${other}.`, {
        data: { missing },
      })
    }

    const done = new Map<Service, string[]>()
    const upload = async (service: Service) => {
      const secrets = secretsOf(service.config).flatMap((name) =>
        supplied[name] ? [[name, supplied[name]]] : [],
      )
      const secretsFile = join(service.dir, '.secrets.json')
      const flags = [
        ...(isDryRun ? ['--dry-run'] : []),
        ...(namespace ? ['--dispatch-namespace', namespace] : []),
        ...(secrets.length > 0 ? ['--secrets-file', secretsFile] : []),
      ]
      try {
        if (secrets.length > 0) writeJson(secretsFile, Object.fromEntries(secrets), 0o600)
        const printed = await wrangler(root, ['deploy', '--config', service.file, ...flags])
        done.set(service, printed.match(/(?<=^ +)https:\/\/\S+$/gm) ?? [])
        out.progress(service.config.name, done.size, services.length)
      } catch (error) {
        const before = isDryRun ? [] : [...done.keys()].map(({ name }) => name)
        const already = before.length > 0 ? `\nAlready deployed: ${before.join(', ')}.` : ''
        throw new CliError(`${service.name}: ${messageOf(error)}${already}`, {
          data: { deployed: before },
        })
      } finally {
        rmSync(secretsFile, { force: true })
      }
    }
    await eachOf(services, isDryRun ? Math.min(availableParallelism(), 4) : 1, upload)

    const workers = services.map((it) => ({
      service: it.name,
      name: it.config.name,
      urls: done.get(it) ?? [],
    }))
    const lines = workers.map(({ name, urls }) => `  ${[name, ...urls].join('  ')}`)
    const heading = `${isDryRun ? 'Would deploy' : 'Deployed'} ${plural(workers.length, 'Worker')}:`
    out.result({ dryRun: isDryRun, workers }, [heading, ...lines].join('\n'))
  },
})
