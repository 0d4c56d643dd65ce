export default {
  fetch: async (request, env) => Response.json(await env.NOTES.add(await request.json())),
}
