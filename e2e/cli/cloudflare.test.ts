import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { describe, expect, it, vi } from 'vitest'
import { loadProject } from '../../cli/project/project.ts'
import { capmesh, startCapmesh, succeeded, temporaryProject, writeFiles } from '../support/index.ts'
import { startCloudflare } from './test/cloudflare.ts'

// Each test starts several processes, which is slow on a busy machine.
vi.setConfig({ testTimeout: 300_000 })

const config = (name, more) => ({
  name,
  main: 'worker.ts',
  compatibility_date: '2026-12-01',
  workers_dev: false,
  ...more,
})

/** A gateway that binds to a service which needs a secret, and a stand-in to deploy them to. */
async function setUp() {
  const cloudflare = await startCloudflare()
  const gateway = config('front', {
    workers_dev: true,
    vars: { MODE: 'live', BASE_DOMAIN: 'localhost' },
    services: [{ binding: 'PAY', service: 'pay' }],
    env: { staging: { vars: { MODE: 'test' } } },
  })
  const cwd = temporaryProject({
    'services/gateway/wrangler.jsonc': `// The way in.\n${JSON.stringify(gateway, null, 2)}`,
    'services/gateway/worker.ts': 'export default { fetch: () => new Response() }',
    'services/pay/wrangler.jsonc': config('pay', { secrets: { required: ['PAY_KEY'] } }),
    'services/pay/worker.ts': 'export default { charge: () => "charged", refund() {} }',
    '.dev.vars': 'PAY_KEY=only for this machine',
  })
  const run = (line, input) => capmesh(line.split(' '), { cwd, env: cloudflare.env, input })
  return Object.assign(cloudflare, { cwd, run })
}

const failsWith = (text) => ({ code: 1, stderr: expect.stringContaining(text) })

describe('deploy', () => {
  it('refuses while a secret is missing, then uploads in dependency order', async () => {
    using site = await setUp()
    expect(await site.run('deploy')).toMatchObject(failsWith('missing: PAY_KEY (pay)'))
    expect(site.uploads).toEqual([])

    succeeded(await site.run('secrets set PAY_KEY', 'sk_$live\r\n'))
    expect(site.secrets).toEqual(new Map([['pay', { PAY_KEY: 'sk_$live' }]]))

    const { stdout, ...result } = await site.run('deploy')
    succeeded(result)
    expect(stdout).toContain('front  https://front.kiln.workers.dev')
    // The first is the empty Worker that wrangler made to hold the secret.
    expect(site.uploads.map(({ name }) => name)).toEqual(['pay', 'pay', 'front'])
    expect(site.uploads[1].script).toContain('charged')
    expect(JSON.stringify(site.uploads)).not.toContain('only for this machine')
  })

  it('keeps an environment apart, and says what was deployed before a failure', async () => {
    using site = await setUp()
    writeFiles(site.cwd, { secrets: 'PAY_KEY=sk_$test\nUNDECLARED=no' })
    const line = 'deploy --env staging --secrets-file secrets'
    succeeded(await site.run(line))
    expect(site.secrets).toEqual(new Map([['pay-staging', { PAY_KEY: 'sk_$test' }]]))
    expect(site.uploads[1].name).toBe('front-staging')
    expect(site.uploads[1].metadata.bindings).toEqual([
      expect.objectContaining({ name: 'MODE', text: 'test' }),
      expect.objectContaining({ name: 'BASE_DOMAIN', text: 'localhost' }),
      expect.objectContaining({ name: 'PAY', service: 'pay-staging' }),
    ])

    site.refuses = 'front-staging'
    expect(await site.run(line)).toMatchObject(failsWith('Already deployed: pay.'))
  })

  it('deploys two new Workers that bind to each other', async () => {
    using site = await setUp()
    const back = { services: [{ binding: 'FRONT', service: 'front' }] }
    writeFiles(site.cwd, { 'services/pay/wrangler.jsonc': config('pay', back) })
    succeeded(await site.run('deploy'))
    const bound = ({ name, metadata }) => [
      name,
      ...metadata.bindings.flatMap((it) => it.service ?? []),
    ]
    expect(site.uploads.map(bound)).toEqual([['pay'], ['front', 'pay'], ['pay', 'front']])
  })

  it('uploads into a namespace, and nothing that would break a caller', async () => {
    using site = await setUp()
    writeFiles(site.cwd, { secrets: { PAY_KEY: 'sk' } })
    const line = 'deploy pay --namespace customers --secrets-file secrets'
    succeeded(await site.run(line))
    writeFiles(site.cwd, { 'services/pay/worker.ts': 'export default { charge() {} }' })
    expect(await site.run(line)).toMatchObject(failsWith('pay refund: the procedure was removed'))
    expect(site.uploads).toMatchObject([{ name: 'pay', namespace: 'customers' }])
  })
})

it('lists vars and whether secrets are set, here and on Cloudflare', async () => {
  using site = await setUp()
  const { stdout } = await site.run('env list')
  expect(stdout).toMatch(/gateway +MODE +"live"\n.*\npay +PAY_KEY +\(secret, set\)/)
  expect(stdout).not.toContain('only for this machine')
  expect(JSON.parse((await site.run('env list --env staging --json')).stdout)).toMatchObject({
    environments: ['staging'],
    services: [
      { vars: { MODE: 'test' } },
      { worker: 'pay-staging', secrets: { PAY_KEY: 'missing' } },
    ],
  })
})

it('writes a local secret so that it reads back as it was given', async () => {
  using site = await setUp()
  const file = join(site.cwd, '.dev.vars')
  writeFiles(site.cwd, { '.dev.vars': '# Kept\nPAY_KEY="old\nlines"\nOTHER=1' })
  const value = `it's "a" #key\nover\\nlines`
  succeeded(await site.run('secrets set PAY_KEY --local', value))
  expect(parseEnv(readFileSync(file, 'utf8'))).toEqual({ OTHER: '1', PAY_KEY: value })
  expect(statSync(file).mode & 0o777).toBe(0o600)
  expect(await site.run('secrets set TYPO --local', 'x')).toMatchObject(
    failsWith('No service lists TYPO'),
  )
  expect(site.requests).toBe(0)
})

it('attaches a domain and its lenses, and records them in the config', async () => {
  using site = await setUp()
  succeeded(await site.run('domains add API.kiln.example --zone kiln.example'))
  expect(site.domains).toEqual(['front api.kiln.example'])
  expect(site.routes).toEqual(['front *.api.kiln.example/*'])
  succeeded(await site.run('domains add api.kiln.example --next-deploy'))
  const [gateway] = loadProject(site.cwd).services
  expect(gateway.config.routes).toEqual([
    { pattern: 'api.kiln.example', custom_domain: true },
    { pattern: '*.api.kiln.example/*', zone_name: 'kiln.example' },
  ])
  expect(gateway.config.vars.BASE_DOMAIN).toBe('api.kiln.example')
  expect(readFileSync(gateway.file, 'utf8')).toContain('// The way in.')
})

it("follows a Worker's logs until it is stopped", async () => {
  using site = await setUp()
  await using logs = startCapmesh(['logs', 'pay', '--env', 'staging'], {
    cwd: site.cwd,
    env: site.env,
  })
  await expect.poll(() => logs.stdout + logs.stderr).toContain('a line from pay-staging')
  logs.child.kill()
  succeeded(await logs.done)
})
