import { beforeAll, describe, expect, it } from 'vitest'
import { sharedMesh, type TestTenant } from '../support/index.ts'
import { mcpClient, namesIn, refusal, transports, viaRest } from './test/clients.ts'
import { ALL_TYPES, GROUPS } from './test/types.ts'

const mesh = sharedMesh()
const { crm, billing, analytics, projects, content, marketing, experiments, platform } = GROUPS

const LENSES = {
  ...GROUPS,
  pm: projects,
  build: [...projects, ...content, 'Contact', 'Organization'],
  launch: [...marketing, 'Content'],
  experiment: [...experiments, 'Funnel'],
  grow: [...crm, ...billing, ...analytics, 'Campaign', 'Ticket', 'Content', 'Message'],
  automate: platform,
  scale: ['Metric', 'Funnel', 'Goal'],
  ...Object.fromEntries(
    ['db', 'unheard-of', 'constructor', 'healthcare', 'construction', 'finance'].map((lens) => [
      lens,
      ALL_TYPES,
    ]),
  ),
}

let tenant: TestTenant
let builder: { $id: string }

/** The tenant with a lens in its host, its path, or both. */
function through(host?: string, path?: string) {
  const origin = host ? mesh.url.replace('//', `//${host}.`) : mesh.url
  return { url: `${origin}${path ? `/${path}` : ''}/~${tenant.name}`, apiKey: tenant.apiKey }
}

beforeAll(async () => {
  tenant = await mesh.tenant()
  const $ = viaRest(tenant)
  for (const [name, industry] of [['Clinic', 'HealthCare'], ['Builder', 'Construction'], ['Any']]) {
    const { $id } = await $.Organization.create({ name, industry })
    const contact = await $.Contact.create({ name: `At ${name}`, organization: $id })
    await $.Deal.create({ value: 10, organization: $id })
    if (name === 'Builder') builder = contact
  }
  await $.Contact.create({ name: 'Alone' })
})

it.each(Object.entries(LENSES))('%s shows its types, in host or path', async (lens, types) => {
  const entities = ALL_TYPES.filter((type) => types.includes(type))
  const index = { tenant: tenant.name, context: tenant.url, entities }
  expect(await viaRest(through(lens)).index()).toEqual(index)
  expect(await viaRest(through(undefined, lens.toUpperCase())).index()).toEqual(index)
})

it('two lenses combine by intersection, in either order', async () => {
  for (const [host, path] of [
    ['grow', 'launch'],
    ['launch', 'grow'],
  ]) {
    expect((await viaRest(through(host, path)).index()).entities).toEqual(['Content', 'Campaign'])
  }
  expect((await viaRest(through('crm', 'billing')).index()).entities).toEqual([])
})

it("MCP's tools describe the lens's types alone", async () => {
  const { tools } = await (await mcpClient(through('support'))).listTools()
  for (const { description } of tools.filter(({ name }) => name !== 'do')) {
    expect(description).toContain('Ticket')
    expect(description).not.toContain('Invoice')
  }
})

describe.each(transports)('over $name', ({ connect }) => {
  it('a lens narrows what Schema surfaces, and hides no type or address', async () => {
    const $ = connect(through('billing'))
    expect(await $.schema()).toMatchObject({
      entities: ALL_TYPES,
      surfaced: billing,
      context: 'billing.localhost',
    })
    expect(await $.Contact.fetch(builder.$id)).toEqual(builder)
  })

  it.each([
    ['crm', 'healthcare'],
    ['healthcare', 'crm'],
  ])('%s and %s narrow searches to the industry, and nothing else', async (host, path) => {
    const $ = connect(through(host, path))
    const sort = 'name'
    expect((await $.schema()).surfaced).toEqual(crm)
    expect(namesIn(await $.Organization.search({ sort }))).toEqual(['Any', 'Clinic'])
    expect(namesIn(await $.Contact.find({}, { sort }))).toEqual(['Alone', 'At Any', 'At Clinic'])
    expect(await $.Contact.count()).toBe(3)
    expect(await $.Contact.fetch(builder.$id)).toEqual(builder)
    expect((await $.status()).pipeline.totalValue).toBe(30)

    const { cursor } = await $.Contact.search({ limit: 1 })
    expect((await refusal(connect(tenant).Contact.search({ cursor }))).code).toBe('invalid_cursor')
  })
})
