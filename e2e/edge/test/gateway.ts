// The real gateway, with a route that shows what the edge passes on.
import { Gateway } from '../../../tenant-object/gateway/index.ts'

const gateway = Gateway()

export default {
  fetch(request, env, ctx) {
    const url = new URL(request.url)
    if (!url.pathname.endsWith('/echo')) return gateway.fetch(request, env, ctx)
    const seen = { id: crypto.randomUUID(), headers: Object.fromEntries(request.headers) }
    return Response.json(seen, { headers: Object.fromEntries(url.searchParams) })
  },
}
