// Reads a tenant whole, and checks that its log, entities, indexes and totals tell one story.
import { isDeepStrictEqual } from 'node:util'
import type { ChangeEvent } from '../../contracts/tenant/wire.ts'
import type { TestTenant } from '../support/client.ts'
import { bodyOf } from './mesh.ts'
import type { Trial } from './trial.ts'

const TYPES = ['Contact', 'Deal', 'Organization', 'Event']

export type Entity = Record<string, unknown> & { $id: string; name: string }

export async function readLog(tenant: TestTenant): Promise<ChangeEvent[]> {
  const log: ChangeEvent[] = []
  for (let page = { hasMore: true, cursor: '', results: [] }; page.hasMore; ) {
    page = await bodyOf(tenant, `/events?limit=1000${page.cursor && `&cursor=${page.cursor}`}`)
    log.push(...page.results)
  }
  return log
}

const fieldsOf = (values: object) =>
  Object.fromEntries(
    Object.entries(values).filter(([key, value]) => value !== null && !/^\$|^...atedAt$/.test(key)),
  )

function replay(trial: Trial, log: ChangeEvent[]) {
  const versions = new Map<string, number>()
  const live = new Map<string, object>()
  for (const [at, { id, type, target, version, data, timestamp }] of log.entries()) {
    trial.check(version === (versions.get(target) ?? 0) + 1, `${id} skips or repeats a version.`)
    trial.check(
      timestamp >= (log[at - 1]?.timestamp ?? ''),
      `${id} is earlier than the one before.`,
    )
    versions.set(target, version)
    if (/\.(Deleted|Erased)$/.test(type)) live.delete(target)
    else if (!type.startsWith('ApiKey.'))
      live.set(target, fieldsOf({ ...live.get(target), ...data }))
  }
  return { versions, live }
}

/** `word` begins the name of each Deal that has it. */
export async function audit(trial: Trial, tenant: TestTenant, word = 'import') {
  const log = await readLog(tenant)
  const { versions, live } = replay(trial, log)
  const exportOf = (type: string): Promise<Entity[]> => bodyOf(tenant, `/export/${type}`)
  const [contacts, deals, ...others] = await Promise.all(TYPES.map(exportOf))
  const entities = [contacts, deals, ...others].flat()
  trial.check(
    entities.length === live.size,
    `${entities.length} entities; the log has ${live.size}.`,
  )
  for (const entity of entities) {
    const isSame = isDeepStrictEqual(fieldsOf(entity), live.get(entity.$id))
    const isCurrent = entity.$version === versions.get(entity.$id)
    trial.check(isSame && isCurrent, `The log does not replay to ${JSON.stringify(entity)}`)
  }
  const total = async (query: string) => (await bodyOf(tenant, `${query}&limit=1`)).total
  const derived = {
    'the total by stage': [
      await total('/Contact?stage=Qualified'),
      contacts.filter(({ stage }) => stage === 'Qualified').length,
    ],
    'the text index': [
      await total(`/Deal?filter={"$text":"${word}"}`),
      deals.filter(({ name }) => name.startsWith(word)).length,
    ],
    'the pipeline metric': [
      (await bodyOf(tenant, '/metrics/pipeline')).value,
      deals.reduce((sum, { value }) => sum + Number(value), 0),
    ],
  }
  for (const [name, [said, recounted]] of Object.entries(derived)) {
    trial.check(said === recounted, `${name} gives ${said}, and a recount ${recounted}.`)
  }
  trial.count('events replayed', log.length)
  return { log, named: Map.groupBy(entities, ({ name }) => name) }
}
