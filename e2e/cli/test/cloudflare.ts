import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { WebSocketServer } from 'ws'
import { temporaryFolder } from '../../support/index.ts'

const TOKEN = 'token-for-the-stand-in'
const NOT_FOUND = { code: 10007, message: 'This Worker does not exist on your account.' }

/** The part of Cloudflare's API that wrangler uses for our commands, on loopback. */
export async function startCloudflare() {
  const uploads = []
  const secrets = new Map()
  const domains = []
  const routes = []
  const secretsOf = (name) => secrets.get(name) ?? secrets.set(name, {}).get(name)

  /** The Durable Object classes of each Worker that exists. */
  const classes = new Map()
  const namespaces = []
  const assets = []

  function checkBindings(name, { bindings = [] }) {
    for (const { type, name: key, service, script_name, class_name } of bindings) {
      if (type === 'service' && !classes.has(service))
        throw { code: 10143, message: `${key} names the Worker ${service}, which was not found.` }
      if (script_name && script_name !== name && !classes.get(script_name)?.includes(class_name))
        throw { code: 10061, message: `${key} names the class ${class_name}, which was not found.` }
    }
  }

  async function upload([name], request, namespace) {
    if (name === standIn.refuses) throw { code: 10021, message: 'The script was refused.' }
    const form = await request.formData()
    const metadata = JSON.parse(form.get('metadata'))
    checkBindings(name, metadata)
    const created = (metadata.migrations?.steps ?? []).flatMap((it) => it.new_sqlite_classes ?? [])
    classes.set(name, [...(classes.get(name) ?? []), ...created])
    for (const { type, name: key, text } of metadata.bindings ?? []) {
      if (type === 'secret_text') secretsOf(name)[key] = text
    }
    const script = await form.get(metadata.main_module)?.text()
    uploads.push({ name, namespace, metadata, script, modules: [...form.keys()] })
    const id = crypto.randomUUID()
    return { id, deployment_id: id.replaceAll('-', ''), resources: { script: { etag: id } } }
  }
  const ifExists =
    (handler) =>
    ([name], request) =>
      classes.has(name) ? handler(name, request) : Promise.reject(NOT_FOUND)
  const script = 'workers/scripts/([^/]+)'
  const inNamespace = 'workers/dispatch/namespaces/([^/]+)/scripts/([^/]+)'
  const handlers = {
    [`PUT ${script}`]: upload,
    [`POST ${script}/versions`]: upload,
    [`GET ${script}/deployments`]: ifExists(() => ({ deployments: [] })),
    [`POST ${script}/deployments`]: () => ({ id: 'deployment' }),
    [`PATCH ${script}/script-settings`]: () => ({}),
    [`GET ${script}/settings`]: ifExists(
      (name) => uploads.findLast((it) => it.name === name).metadata,
    ),
    [`PUT ${script}/schedules`]: () => ({}),
    [`PUT ${inNamespace}`]: ([space, name], request) => upload([name], request, space),
    [`GET ${inNamespace}`]: () => Promise.reject({ ...NOT_FOUND, code: 10092 }),
    'GET workers/scripts': () => [...classes.keys()].map((id) => ({ id })),
    'GET workers/services/([^/]+)': ifExists((tag) => ({
      default_environment: { script: { tag } },
    })),
    [`GET ${script}/secrets`]: ifExists((name) =>
      Object.keys(secrets.get(name) ?? {}).map((name) => ({ name })),
    ),
    [`PUT ${script}/secrets`]: ifExists(async (name, request) => {
      const { name: key, text } = await request.json()
      secretsOf(name)[key] = text
      return { name: key }
    }),
    [`POST ${script}/assets-upload-session`]: async (_, request) => {
      assets.push(...Object.keys((await request.json()).manifest))
      return { jwt: 'every-file-is-already-here', buckets: [] }
    },
    'GET storage/kv/namespaces': () => namespaces,
    'POST storage/kv/namespaces': async (_, request) => {
      namespaces.push({ id: crypto.randomUUID(), ...(await request.json()) })
      return namespaces.at(-1)
    },
    [`(?:GET|POST) ${script}/subdomain`]: () => ({ enabled: false, previews_enabled: false }),
    'GET workers/workers/([^/]+)': ([name]) => ({
      name,
      subdomain: { enabled: false, url: `https://${name}.kiln.workers.dev` },
    }),
    'GET workers/subdomain': () => ({ subdomain: 'kiln' }),
    [`POST ${script}/domains/changeset`]: () => ({ added: [], updated: [], conflicting: [] }),
    [`PUT ${script}/domains/records`]: async ([name], request) =>
      domains.push(...(await request.json()).origins.map(({ hostname }) => `${name} ${hostname}`)),
    [`PUT ${script}/routes`]: async ([name], request) =>
      routes.push(...(await request.json()).map(({ pattern }) => `${name} ${pattern}`)),
    'GET zones': () => [{ id: 'zone' }],
    'GET zones/zone/workers/routes': () => [],
    [`POST ${script}/tails`]: ([name]) => ({
      id: 'tail',
      url: `${url.replace('http', 'ws')}/${name}`,
      expires_at: new Date(Date.now() + 3_600_000),
    }),
    [`DELETE ${script}/tails/tail`]: () => null,
  }

  async function answer(incoming) {
    const { method, headers } = incoming
    const path = new URL(incoming.url, url).pathname.replace(/^\/(accounts\/account\/)?/, '')
    const body = method === 'GET' ? undefined : await buffer(incoming)
    if (headers.authorization !== `Bearer ${TOKEN}`) throw { code: 10000, message: 'Bad token.' }
    for (const [route, handler] of Object.entries(handlers)) {
      const match = new RegExp(`^${route}$`).exec(`${method} ${path}`)
      if (match) return handler(match.slice(1), new Request(url, { method, headers, body }))
    }
    throw { code: 7003, message: `The stand-in has no route ${method} ${path}.` }
  }

  const server = createServer(async (incoming, response) => {
    standIn.requests++
    const reply = await answer(incoming).then(
      (result) => ({ success: true, errors: [], result }),
      (error) => ({ success: false, errors: [{ code: error.code, message: error.message }] }),
    )
    response.writeHead(reply.success ? 200 : 400, { 'content-type': 'application/json' })
    response.end(JSON.stringify(reply))
  }).listen(0, '127.0.0.1')
  new WebSocketServer({ server }).on('connection', (socket, { url: path }) => {
    // wrangler's own frames are not masked, which Cloudflare allows and `ws` does not.
    socket.on('error', () => {})
    const logs = [{ level: 'log', message: [`a line from ${path.slice(1)}`], timestamp: 0 }]
    socket.send(
      JSON.stringify({ outcome: 'ok', logs, exceptions: [], eventTimestamp: 0, event: null }),
    )
  })
  await once(server, 'listening')
  const url = `http://127.0.0.1:${server.address().port}`

  const standIn = {
    uploads,
    secrets,
    domains,
    routes,
    namespaces,
    assets,
    requests: 0,
    /** The name of a Worker whose upload fails. */
    refuses: undefined,
    env: {
      CLOUDFLARE_API_BASE_URL: url,
      CLOUDFLARE_API_TOKEN: TOKEN,
      CLOUDFLARE_ACCOUNT_ID: 'account',
      XDG_CONFIG_HOME: temporaryFolder('config'),
      WRANGLER_CACHE_DIR: temporaryFolder('cache'),
    },
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  }
  return standIn
}
