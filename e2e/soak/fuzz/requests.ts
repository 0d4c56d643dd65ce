// One generator of requests for each parser in the mesh.
import { FIELDS, PARAMETERS, TEXTS, TYPES, type Values } from './values.ts'

export interface Input {
  method: string
  /** Under the tenant, unless `isBare`. It is sent as it is, with no tidying. */
  path: string
  isBare?: boolean
  headers?: Record<string, string>
  body?: string | Uint8Array
  /** Matches a 200 reply that is nonetheless a refusal of the whole request. */
  refusal?: RegExp
}

const SEGMENTS = (
  'api Schema Metric metrics status events export import preview batch me tenants settings members ' +
  'api-keys auth link providers sign-in oauth2 token .well-known rpc trpc mcp jsonrpc health traffic ' +
  'crm ~ ~demo ~-x services operator keys claim verify find count create qualify merge close rollback'
).split(' ')
const HEADERS =
  'if-match idempotency-key content-type accept origin cookie traceparent last-event-id'
const METHODS = 'GET GET GET POST POST PUT PATCH DELETE HEAD OPTIONS'.split(' ')

const escaped = (text: string) => encodeURIComponent(text.toWellFormed())
const printable = (text: string) => text.replace(/[^!-~]/gu, escaped)
const get = (path: string): Input => ({ method: 'GET', path })
const post = (path: string, body: Input['body']): Input => ({ method: 'POST', path, body })

function queryOf(values: Values): string {
  const { random } = values
  const pair = () => {
    const name = random.pick(random.oneIn(4) ? FIELDS : PARAMETERS)
    const value = random.oneIn(5) ? values.json(values.any()) : values.text()
    return `${name}=${random.oneIn(6) ? printable(value) : escaped(value)}`
  }
  return [pair(), ...random.some(1, pair)].join('&')
}

function callOf(values: Values): [path: string, args: unknown[]] {
  const { random, known } = values
  const [contact, other, deal] = known.ids
  const data = { name: values.text(), ...(random.oneIn(2) && values.object(FIELDS)) }
  const create = { id: 'a', method: 'POST', path: '/Contact', body: data }
  const next = {
    id: 'b',
    method: 'PATCH',
    path: ['/Contact/', { $ref: 'a', path: '$id' }],
    body: data,
  }
  const [path, ...args] = random.pick([
    ['Contact.create', data],
    ['Event.create', { name: 'seen', type: 'track', data: values.any() }],
    ['Contact.update', contact, data, { ifMatch: 1 }],
    ['Contact.assign', other, { owner: contact }],
    ['Contact.rollback', contact, { asOf: values.text() }],
    ['Deal.update', deal, { value: values.scalar() }],
    ['Deal.close', deal, { wonReason: values.text() }],
    ['Deal.get', deal, { include: ['contact'], fields: ['name'] }],
    ['Deal.count', values.filter()],
    ['Deal.search', { sort: { value: -1 }, ...values.object(PARAMETERS) }],
    ['Contact.createdBy', values.text()],
    ['events.list', values.object(PARAMETERS)],
    ['metric', 'mrr', { asOf: values.text() }],
    ['status', { asOf: values.text() }],
    ['schema', 'Deal'],
    ['members.invite', { email: 'ada@example.com', role: 'Viewer', name: values.scalar() }],
    ['export', 'Deal', { format: values.scalar(), filter: values.filter() }],
    ['traffic', { range: values.scalar() }],
    ['Contact.update', contact, {}, { ifMatch: values.scalar(), idempotencyKey: values.scalar() }],
    ['events.list', { type: values.scalar() }],
    ['tokens.issue', values.object(['sub', 'exp', 'aud', 'nbf']), { expiresIn: values.scalar() }],
    ['tokens.verify', values.text()],
    ['imports.get', 'Deal', values.text(), { after: 1 }],
    ['imports.preview', 'Deal', 'bmFtZQ==', values.object(PARAMETERS)],
    ['batch', { atomic: random.oneIn(2), operations: [create, next] }],
  ]) as [string, ...unknown[]]
  return [random.oneIn(12) ? values.damaged(path) : path, args.map((it) => values.altered(it, 12))]
}

/** Cap'n Web's own forms, each of which may stand where a value is expected. */
function expression(values: Values): unknown {
  const { random } = values
  const id = random.pick([0, 1, 2, -1, 99])
  const path = random.some(2, () => random.pick([...FIELDS, 'Contact', 'get', '$call', 0]))
  const tag = random.pick('date bigint bytes error url headers blob undefined inf nan'.split(' '))
  return random.pick([
    [tag, ...random.some(3, () => values.scalar())],
    [random.pick(['import', 'pipeline']), id, path, ...random.some(1, () => [values.any()])],
    [random.pick(['export', 'promise', 'readable', 'writable']), id],
    ['remap', id, path, [], [['pipeline', 0, path]]],
    { $mesh: random.pick(['Map', 'Set', 'URL', 'Object']), form: [[[[1, 2]]]] },
  ])
}

function toCapnWeb(values: Values, value: unknown): unknown {
  if (values.random.oneIn(25)) return expression(values)
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return [value.map((item) => toCapnWeb(values, item))]
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, toCapnWeb(values, it)]))
}

const CELLS = [...TEXTS, '1,234', '(12)', '$5', '03/04/2026', '45000', 'Mar 3, 26', '"a""b"', '=1']
const COLUMNS = [...FIELDS, 'ID', 'Contact ID', 'Expected Close Date', 'Created At', '']

function fileOf(values: Values): Uint8Array {
  const { random } = values
  const columns = [...new Set(['name', 'value', ...random.some(3, () => random.pick(COLUMNS))])]
  const cell = (column: string) =>
    column === 'value' && !random.oneIn(3)
      ? 5
      : random.oneIn(3)
        ? values.scalar()
        : random.pick(CELLS)
  const rows = random.some(5, () => columns.map(cell))
  const objects = rows.map((row) =>
    values.altered(Object.fromEntries(columns.map((it, at) => [it, row[at]])), 20),
  )
  const separator = random.pick([',', ',', ';', '\t', '|'])
  const quoted = (it: unknown) => {
    const text = typeof it === 'string' ? it : JSON.stringify(it)
    return random.oneIn(2) ? `"${text.replaceAll('"', '""')}"` : text
  }
  const csv = [columns, ...rows].map((row) => row.map(quoted).join(separator))
  let text = random.pick([
    csv.join(random.pick(['\n', '\r\n', '\r'])),
    [random.pick(['sep=;', 'Report', '']), ...csv].join('\n'),
    JSON.stringify(objects),
    objects.map((it) => JSON.stringify(it)).join('\n'),
  ])
  if (random.oneIn(3)) text = values.damaged(text, CELLS)
  const mark = random.oneIn(4) ? '\ufeff' : ''
  const bytes = Buffer.from(mark + text, random.pick(['utf8', 'utf8', 'utf8', 'utf16le', 'latin1']))
  if (random.oneIn(10)) bytes[random.below(bytes.length)] = random.below(256)
  return bytes
}

export const REQUESTS: Record<string, (values: Values) => Input> = {
  routes(values) {
    const { random, known } = values
    const segment = () =>
      printable(random.pick(random.pick([SEGMENTS, SEGMENTS, TYPES, known.ids, TEXTS])))
    const start = random.pick([[], [random.pick(TYPES)], ['Contact', known.ids[1]]])
    const path = `/${[...start, ...random.some(3, segment)].join('/')}`
    const method = random.pick(METHODS)
    const header = () => [random.pick(HEADERS.split(' ')), printable(values.text())]
    return {
      method,
      path: random.oneIn(5) ? printable(`/${values.damaged(path.slice(1))}`) : path,
      isBare: random.oneIn(6),
      headers: Object.fromEntries(random.some(2, header)),
      body: /^P/.test(method) ? values.json(values.altered({ name: values.text() }, 3)) : undefined,
    }
  },
  'query strings'(values) {
    const { random, known } = values
    const paths =
      '/Contact /Deal /Event /events /status /metrics/mrr /export/Deal /api/Deal/find /trpc/Deal.search'
    return get(`${random.pick([...paths.split(' '), `/Deal/${known.ids[2]}`])}?${queryOf(values)}`)
  },
  filters(values) {
    const { random } = values
    const filter = escaped(values.json(values.altered(values.filter(), 30)))
    const more = random.pick(['', '', '&asOf=2999-01-01', '&asOf=2001-01-01', '&sort=-name'])
    return get(`/${random.pick(['Contact', 'Deal', 'Event'])}?limit=2&filter=${filter}${more}`)
  },
  cursors(values) {
    const { random, known } = values
    const at = random.below(known.cursors.length)
    const cursor = random.oneIn(8) ? known.cursors[at] : values.damaged(known.cursors[at])
    const path = PAGED[random.oneIn(4) ? random.below(PAGED.length) : at]
    return get(`${path}&cursor=${escaped(cursor)}`)
  },
  'JSON-RPC'(values) {
    const { random } = values
    const message = (id: number) => {
      const [method, params] = callOf(values)
      return { jsonrpc: '2.0', id, method, params: random.oneIn(8) ? params[0] : params }
    }
    const tool = {
      name: random.pick(['search', 'fetch']),
      arguments: { type: 'Deal', ...values.object(PARAMETERS) },
    }
    const mcp = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: tool }
    const [path, body] = random.pick([
      ['/jsonrpc', message(1)],
      ['/jsonrpc', message(1)],
      ['/jsonrpc', random.some(3, message)],
      ['/mcp', random.oneIn(2) ? mcp : message(1)],
    ]) as [string, unknown]
    const headers = {
      'content-type': 'application/json',
      accept: 'application/json, text/event-stream',
    }
    const refusal = /^\{"jsonrpc":"2.0","id":1,"error"/
    return { ...post(path, values.json(values.altered(body, 40))), headers, refusal }
  },
  "Cap'n Web batches"(values) {
    const { random } = values
    const push = () => {
      const call = callOf(values)
      const [path, args] = random.oneIn(4)
        ? ['$call', [...call, values.altered({ timeout: 9000 })]]
        : call
      return ['push', ['pipeline', 0, path.split('.'), args.map((it) => toCapnWeb(values, it))]]
    }
    const odd = () =>
      random.pick([
        push(),
        ['push', expression(values)],
        [
          random.pick(['pull', 'release', 'resolve', 'reject', 'abort', 'stream', 'pipe']),
          random.below(3),
          values.any(),
        ],
      ])
    const messages = [push(), ...random.some(2, odd), ['pull', 1]]
    return post('/rpc', messages.map((it) => values.json(values.altered(it, 80))).join('\n'))
  },
  import(values) {
    const { random } = values
    const path = `/import/${random.pick(['Deal', 'Deal', 'Contact', 'Event'])}${random.oneIn(12) ? '' : '/preview'}`
    const type = random.pick(['text/csv', 'application/json', 'text/csv; charset=utf-16', 'x'])
    const headers = random.oneIn(3) ? { 'content-type': type } : undefined
    return {
      ...post(random.oneIn(5) ? `${path}?${queryOf(values)}` : path, fileOf(values)),
      headers,
    }
  },
}

/** Queries whose real cursors are the seeds, in the order of `known.cursors`. */
export const PAGED = [
  '/Contact?limit=1',
  '/Contact?limit=1&sort=name',
  '/Contact?limit=1&filter=%7B%22$text%22:%22ada%22%7D',
  '/events?limit=1',
]
