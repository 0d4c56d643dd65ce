import { describe, expect } from 'vitest'
import { catalog, failure, test } from './test/harness.ts'

// Each verb with a plain effect: `name Event from>to stamps`. Several starting states are joined by
// `|`, `*` is any but the last, and `-` means that the verb does not depend on a state.
const OPEN_DEAL = 'Lead|Qualified|Proposal|Negotiation'
const OPEN_TICKET = 'Open|Pending|InProgress|Escalated|Reopened'
const VERBS = {
  User: [
    'invite Invited *>Invited',
    'activate Activated Invited|Suspended>Active',
    'suspend Suspended Active>Suspended',
  ],
  ApiKey: ['revoke Revoked Active>Revoked'],
  Organization: ['enrich Enriched -', 'score Scored -'],
  Contact: [
    'qualify Qualified Lead>Qualified',
    'enrich Enriched -',
    'capture Captured - lastEngagement',
    'assign Assigned -',
    'merge Merged -',
  ],
  Lead: [
    'convert Converted New|Contacted|Qualified>Converted convertedAt',
    'lose Lost New|Contacted|Qualified>Lost lostAt',
  ],
  Deal: [
    'advance Advanced Lead|Qualified|Proposal>?',
    `close Closed ${OPEN_DEAL}>Closed_Won actualCloseDate`,
    `win Won ${OPEN_DEAL}>Closed_Won actualCloseDate`,
    `lose Lost ${OPEN_DEAL}>Closed_Lost actualCloseDate`,
    'reopen Reopened Closed_Won|Closed_Lost>Lead',
  ],
  Activity: [
    'complete Completed Pending|InProgress>Completed completedAt',
    'cancel Cancelled Pending|InProgress>Cancelled',
    'log Logged *>Completed',
  ],
  Subscription: [
    'activate Activated Trialing|PastDue|Incomplete>Active',
    'pause Paused Active>Paused pausedAt',
    'cancel Cancelled *>Cancelled canceledAt endedAt',
    'reactivate Reactivated Paused|Cancelled>Active',
    'upgrade Upgraded Active>Active',
    'downgrade Downgraded Active>Active',
    'renew Renewed Active>Active',
  ],
  Invoice: [
    'finalize Finalized Draft>Open issuedAt',
    'pay Paid Open>Paid paidAt',
    'void Voided Open>Voided voidedAt',
  ],
  Payment: ['capture Captured Pending>Succeeded', 'refund Refunded Succeeded>Refunded'],
  Project: [
    'archive Archived Active>Archived',
    'complete Completed Active>Completed',
    'activate Activated Archived|Completed>Active',
  ],
  Issue: ['assign Assigned ->?', 'close Closed *>Closed', 'reopen Reopened Closed>Reopened'],
  Comment: ['resolve Resolved - resolvedAt'],
  Content: [
    'publish Published *>Published publishedAt',
    'schedule Scheduled Draft>Scheduled',
    'archive Archived Published>Archived',
  ],
  Asset: ['process Processed -'],
  Ticket: [
    'assign Assigned -',
    `escalate Escalated ${OPEN_TICKET}>Escalated`,
    `resolve Resolved ${OPEN_TICKET}>Resolved resolvedAt`,
    'close Closed *>Closed',
    'reopen Reopened Resolved|Closed>Reopened',
  ],
  Metric: [
    'record Recorded - timestamp',
    'reset Reset - timestamp',
    'snapshot Snapshotted - timestamp',
  ],
  Funnel: ['activate Activated -', 'analyze Analyzed -'],
  Goal: [
    'achieve Achieved OnTrack|AtRisk>Achieved',
    'complete Completed Achieved>Completed',
    'miss Missed AtRisk|Behind>Missed',
    'reset Reset ->OnTrack',
  ],
  Campaign: [
    'launch Launched Draft|Scheduled|Paused>Active launchedAt',
    'pause Paused Active>Paused',
    'complete Completed Active|Paused>Completed',
  ],
  Segment: ['refresh Refreshed -'],
  Form: [
    'publish Published *>Published',
    'archive Archived Published>Archived',
    'submit Submitted Published>Published',
  ],
  Experiment: [
    'start Started Draft|Paused>Running startAt',
    'pause Paused Running>Paused',
    'stop Stopped Running|Paused>Stopped endAt',
    'conclude Concluded Running|Paused>Concluded endAt',
  ],
  FeatureFlag: [
    'enable Enabled *>Enabled',
    'disable Disabled *>Disabled',
    'rollout RolledOut ->RolledOut',
  ],
  Workflow: [
    'activate Activated Draft|Paused>Active',
    'pause Paused Active>Paused',
    'trigger Triggered Active>Active lastRunAt',
    'archive Archived *>Archived',
  ],
  Integration: [
    'connect Connected Available|Disconnected>Connected',
    'sync Synced Connected|Synced>Synced',
    'disconnect Disconnected Connected|Synced>Disconnected',
  ],
  Agent: [
    'deploy Deployed Draft|Active|Paused>Deployed publishedAt',
    'pause Paused Deployed>Paused',
    'stop Stopped Deployed|Paused>Stopped',
    'retire Retired *>Retired',
    ...'do Done,ask Asked,decide Decided,approve Approved,notify Notified,delegate Delegated,escalate Escalated,learn Learned,reflect Reflected,invoke Invoked'
      .split(',')
      .map((it) => `${it} -`),
  ],
  Message: [
    'send Sent Draft>Sent',
    'deliver Delivered Sent>Delivered',
    'read Read Sent|Delivered>Read',
  ],
}

async function sample(store, field) {
  if (field.target) return (await make(store, field.target)).$id
  return { number: 3, datetime: '2030-01-01T00:00:00.000Z' }[field.kind] ?? crypto.randomUUID()
}

async function make(store, type, data = {}) {
  const required = {}
  for (const field of store.catalog.get(type).fields.values()) {
    if (field.required) required[field.name] = await sample(store, field)
  }
  return store.create(type, { ...required, ...data }, { trusted: true })
}

describe('the built-in verbs', () => {
  for (const { name: type, verbs, fields, stateField } of catalog.values()) {
    test(`${type}: each starts only from its states, and logs its event`, async ({
      store,
      clock,
    }) => {
      const rows = (VERBS[type] ?? []).map((row) =>
        row.split(' ').map((it) => it.replaceAll('_', ' ')),
      )
      expect([...verbs.keys()].sort()).toEqual(rows.map(([verb]) => verb).sort())
      expect((await make(store, type)).$type).toBe(type)
      for (const [verb, event, move, ...stamps] of rows) {
        const [from, to] = move.split('>')
        for (const state of fields.get(stateField)?.values ?? [undefined]) {
          const { $id } = await make(store, type, state && { [stateField]: state })
          const input = verb === 'merge' ? { from: (await make(store, type)).$id } : {}
          for (const name of verbs.get(verb).requires)
            input[name] = await sample(store, fields.get(name))
          clock.tick()
          const result = await store.verb(type, $id, verb, input).catch((error) => error)
          const label = `${verb} from ${state}`
          if (from === '*' ? state === to : from !== '-' && !from.split('|').includes(state)) {
            expect(result.code, label).toBe('invalid_transition')
            continue
          }
          expect(result.$version, label).toBe(2)
          if (to !== '?') expect(result[stateField], label).toBe(to ?? state)
          for (const name of stamps)
            expect([clock.iso, clock.iso.slice(0, 10)], label).toContain(result[name])
          expect(store.events({ entity: $id }).results[1].type).toBe(`${type}.${event}`)
        }
      }
    })
  }

  test('arguments may take 512 KB as JSON, and no more', async ({ store }) => {
    const { $id } = await store.create('Form', { name: 'Survey' })
    await store.verb('Form', $id, 'publish')
    const submit = (bytes) =>
      store.verb('Form', $id, 'submit', { data: 'x'.repeat(bytes - '{"data":""}'.length) })
    expect((await failure(() => submit(512 * 1024 + 1))).code).toBe('payload_too_large')
    expect(await submit(512 * 1024)).toMatchObject({ submissionCount: 1, $version: 3 })
  })

  test('compute their further changes', async ({ store }) => {
    const { $id: assignee } = await make(store, 'Contact', { stage: 'Customer' })
    const { $id: plan } = await make(store, 'Plan')
    const { $id: price } = await make(store, 'Price', { plan, interval: 'Quarterly' })
    for (const [userId, name] of [
      ['a', 'in'],
      ['b', 'in'],
      ['a', 'out'],
      ['c', 'out'],
    ]) {
      await make(store, 'Event', { userId, name })
    }
    const early = '2026-01-31T00:00:00.000Z'
    for (const [type, start, verb, input, expected] of [
      ['Deal', {}, 'advance', {}, { stage: 'Qualified' }],
      ['Deal', { stage: 'Proposal' }, 'advance', {}, { stage: 'Negotiation' }],
      [
        'Deal',
        { stage: 'Closed Won', actualCloseDate: '2026-01-01' },
        'reopen',
        {},
        { actualCloseDate: undefined },
      ],
      [
        'Subscription',
        { plan, currentPeriodEnd: early },
        'renew',
        {},
        { currentPeriodStart: early, currentPeriodEnd: '2026-04-30T00:00:00.000Z' },
      ],
      ['Subscription', { price }, 'upgrade', { plan }, { plan, price: undefined }],
      [
        'Subscription',
        {},
        'cancel',
        { cancelAtPeriodEnd: true },
        { status: 'Active', endedAt: undefined },
      ],
      [
        'Subscription',
        { status: 'Paused', pausedAt: early },
        'reactivate',
        {},
        { pausedAt: undefined },
      ],
      ['Invoice', { status: 'Open', amount: 500 }, 'pay', {}, { amountPaid: 500, amountDue: 0 }],
      ['Issue', {}, 'assign', { assignee }, { assignee, status: 'Assigned' }],
      ['Issue', { status: 'Review' }, 'assign', { assignee }, { status: 'Review' }],
      [
        'Ticket',
        { status: 'Resolved', resolvedAt: early },
        'reopen',
        {},
        { resolvedAt: undefined },
      ],
      ['Metric', {}, 'reset', {}, { value: 0 }],
      ['Funnel', {}, 'activate', {}, { active: true }],
      [
        'Funnel',
        { steps: ['in', 'out'].map((name) => ({ name, event: name })) },
        'analyze',
        {},
        { conversionRate: 50 },
      ],
      ['Goal', { current: 4 }, 'reset', {}, { current: 0 }],
      ['Campaign', { status: 'Paused', launchedAt: early }, 'launch', {}, { launchedAt: early }],
      [
        'Segment',
        { isDynamic: true, criteria: { stage: 'Customer' } },
        'refresh',
        {},
        { memberCount: 1 },
      ],
      [
        'Form',
        { status: 'Published' },
        'submit',
        { data: { a: 1 } },
        { submissionCount: 1, data: undefined },
      ],
      [
        'FeatureFlag',
        {},
        'rollout',
        { percentage: 20 },
        { rolloutPercentage: 20, status: 'Enabled' },
      ],
      ['Workflow', { status: 'Active' }, 'trigger', {}, { runCount: 1 }],
    ]) {
      const result = await store.verb(type, (await make(store, type, start)).$id, verb, input)
      expect(
        Object.keys(expected).map((name) => result[name]),
        `${type}.${verb}`,
      ).toEqual(Object.values(expected))
    }
    expect(store.events({ type: 'Form.Submitted' }).results[0].input).toEqual({ data: { a: 1 } })
  })

  test('convert opens a deal, with the links that still lead somewhere', async ({ store }) => {
    const { $id: contact } = await make(store, 'Contact')
    const { $id: organization } = await make(store, 'Organization')
    const lead = await make(store, 'Lead', { name: 'Kiln', budget: 900, contact, organization })
    await store.delete('Organization', organization)
    const { deal } = await store.verb('Lead', lead.$id, 'convert')
    expect(store.get('Deal', deal)).toMatchObject({ name: 'Kiln', value: 900, contact })
  })

  test('merge moves everything, with one event for each entity, or nothing', async ({ store }) => {
    const kept = await make(store, 'Contact', { name: 'Kept' })
    const { $id: from } = await make(store, 'Contact', { email: 'moved@x.test' })
    const deal = await make(store, 'Deal', { contact: from, owner: from })
    await make(store, 'Customer', { contact: from })
    const rival = await make(store, 'Customer', { contact: kept.$id })
    const merge = () => store.verb('Contact', kept.$id, 'merge', { from })
    expect((await failure(merge)).code).toBe('conflict')
    expect(store.get('Deal', deal.$id)).toEqual(deal)

    await store.delete('Customer', rival.$id)
    const cursor = store.headCursor()
    expect(await merge()).toMatchObject({ name: 'Kept', email: 'moved@x.test' })
    expect(store.get('Deal', deal.$id)).toMatchObject({ contact: kept.$id, owner: kept.$id })
    expect(
      store
        .events({ cursor })
        .results.map(({ type }) => type)
        .sort(),
    ).toEqual(['Contact.Deleted', 'Contact.Merged', 'Customer.Updated', 'Deal.Updated'])
  })
})
