export const INGRESS = 'CapmeshIngress'

/**
 * The module that a socket reaches first. As Cloudflare's edge does, it states the client's address
 * in `CF-Connecting-IP`, whatever the client sent. It runs in the entry Worker's own isolate and
 * calls it directly, since another Worker in front would add a hop to every request.
 */
export function ingressSource(main: string, behindProxy: boolean): string {
  const forwarded = `request.headers.get('X-Forwarded-For')?.split(',').at(-1).trim() ||`
  return `
import worker from ${JSON.stringify(`./${main}`)}
export * from ${JSON.stringify(`./${main}`)}
export default worker

export const ${INGRESS} = {
  fetch(received, env, ctx) {
    const request = new Request(received)
    const peer = received.cf?.clientIp ?? ''
    const address = ${behindProxy ? forwarded : ''} peer.replace(/^\\[|]?:\\d+$/g, '')
    request.headers.set('CF-Connecting-IP', address)
    request.headers.delete('X-Forwarded-For')
    return typeof worker === 'function'
      ? new worker(ctx, env).fetch(request)
      : worker.fetch(request, env, ctx)
  },
}
`
}
