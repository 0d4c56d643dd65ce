import { createHash, randomUUID } from 'node:crypto'
import { outcome, Person, signedIn } from './people.ts'

// Never requested: each test stops at the redirect.
export const BACK = 'http://127.0.0.1:9/back'
export const ALLOW = { answer: 'allow', write: 'on' }

/** A tenant with one signed-in member, and an app that speaks OAuth by hand. */
export async function tenantWithApp(mesh, role = 'Admin') {
  const tenant = await mesh.tenant()
  const person = await signedIn(tenant, role)
  const app = new Person(tenant.url)
  const register = (more = {}) => {
    const grant_types = ['authorization_code', 'refresh_token']
    const client = { client_name: 'App', redirect_uris: [BACK], token_endpoint_auth_method: 'none' }
    return outcome(
      app.fetch('/auth/oauth2/register', { json: { ...client, grant_types, ...more } }),
    )
  }
  const { client_id } = await register()
  const code_verifier = randomUUID() + randomUUID()
  const ask = (more = {}, who = person) => {
    const fields = Object.entries({
      ...{ client_id, redirect_uri: BACK, response_type: 'code', state: 's', prompt: 'consent' },
      ...{ scope: 'read write offline_access', resource: `${tenant.url}/mcp` },
      code_challenge: createHash('sha256').update(code_verifier).digest('base64url'),
      code_challenge_method: 'S256',
      ...more,
    })
    const query = new URLSearchParams(fields.filter(([, value]) => value))
    return who.visit(`/auth/oauth2/authorize?${query}`, undefined, '/back')
  }
  const answer = async (fields = ALLOW) =>
    (await person.submit(await ask(), fields, '/back')).url.searchParams
  const post = (path, fields) => {
    const body = new URLSearchParams({ client_id, ...fields })
    return outcome(app.fetch(`/auth/oauth2/${path}`, { method: 'POST', body }))
  }
  const exchange = (code, more = {}) =>
    post('token', {
      grant_type: 'authorization_code',
      redirect_uri: BACK,
      code,
      code_verifier,
      ...more,
    })
  const refresh = (refresh_token) => post('token', { grant_type: 'refresh_token', refresh_token })
  const connect = async (fields?) => exchange((await answer(fields)).get('code'))
  const me = (token, at = tenant) => outcome(at.fetch('/me', { token }))
  return { tenant, person, client_id, register, ask, answer, post, exchange, refresh, connect, me }
}
