import { CliError } from '../error.ts'

/** Asks a running mesh for a key, which creates the tenant if need be. */
export async function mintKey(
  url: string,
  operatorToken: string,
  key: { tenant: string; level: 'L2' | 'L3'; owner?: string },
): Promise<string> {
  const response = await fetch(`${url}/operator/keys`, {
    method: 'POST',
    headers: { authorization: `Bearer ${operatorToken}`, 'content-type': 'application/json' },
    body: JSON.stringify(key),
  })
  const body = await response.text()
  if (response.status === 201) return JSON.parse(body).secret
  throw new CliError(`POST /operator/keys answered ${response.status}: ${body.slice(0, 300)}`)
}
