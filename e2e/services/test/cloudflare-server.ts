import type Cloudflare from 'cloudflare'
import { loopback } from './loopback.ts'

export const TOKEN = 'cf-token-that-must-stay-inside'

type Namespace = Cloudflare.KV.Namespace

/** The KV part of Cloudflare's API. Each account id starts empty. */
export async function startCloudflare() {
  const accounts = new Map<string, Namespace[]>()
  const values = new Map<string, Uint8Array<ArrayBuffer>>()
  const refuse = (status: number, code: number, message: string, headers = {}) =>
    Response.json(
      { success: false, errors: [{ code, message }], result: null },
      { status, headers: { 'cf-ray': 'ray_1', ...headers } },
    )

  const server = await loopback(({ method, url, headers, body }) => {
    if (headers.authorization !== `Bearer ${TOKEN}`)
      return refuse(401, 10000, 'Authentication error')
    const route =
      /^\/client\/v4\/accounts\/(\w+)\/storage\/kv\/namespaces(?:\/(\w+))?(?:\/values\/(.+))?$/
    const [, account, id, key] = route.exec(url.pathname) ?? []
    if (!account) return refuse(404, 7003, 'No route for that URI')
    const namespaces = accounts.get(account) ?? []
    accounts.set(account, namespaces)

    if (key) return new Response(values.get(key))
    if (id) {
      const result = namespaces.find((namespace) => namespace.id === id)
      return result
        ? Response.json({ success: true, result })
        : refuse(404, 10013, 'namespace not found')
    }
    if (method === 'POST') {
      const result: Namespace = { id: `ns${namespaces.length + 1}`, title: JSON.parse(body).title }
      namespaces.push(result)
      return Response.json({ success: true, result })
    }
    const page = Number(url.searchParams.get('page') ?? 1)
    const per_page = Number(url.searchParams.get('per_page') ?? 20)
    const result = namespaces.slice((page - 1) * per_page, page * per_page)
    const result_info = { page, per_page, count: result.length, total_count: namespaces.length }
    return Response.json({ success: true, errors: [], result, result_info })
  })
  return { ...server, url: `${server.url}/client/v4`, values, refuse }
}
