// Makes the call that a request describes through a plain service binding, as a user's Worker does.
import superjson from 'superjson'

async function call(env, { binding, path, args, take }) {
  const method = path.split('.').reduce((node, name) => node[name], env[binding])
  const result = await method(...args)
  if (take === undefined) return result
  using stream = result
  const items = []
  while (items.length < take) {
    const step = await stream.next()
    if (step.done) return items
    items.push(step.value)
  }
  await stream.return()
  return items
}

export default {
  async fetch(request, env) {
    try {
      const value = await call(env, superjson.parse(await request.text()))
      return new Response(superjson.stringify({ value }))
    } catch ({ message, code, status, data }) {
      return new Response(superjson.stringify({ error: { message, code, status, data } }))
    }
  },
}
