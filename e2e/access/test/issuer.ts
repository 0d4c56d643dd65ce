import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from 'jose'

export const RUNNER_TOKEN = 'the-runner'

/** Stands in for GitHub's OIDC issuer: its keys, and the address at which a run asks for a token. */
export async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('RS256')
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'one', alg: 'RS256' }]
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '', url)
    const isRunner = request.headers.authorization === `Bearer ${RUNNER_TOKEN}`
    if (pathname === '/jwks') response.end(JSON.stringify({ keys }))
    else if (!isRunner) response.writeHead(401).end()
    else
      response.end(
        JSON.stringify({ value: await sign({ aud: `${searchParams.get('audience')}` }) }),
      )
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

  function sign(claims: JWTPayload, key = privateKey): Promise<string> {
    const exp = Math.floor(Date.now() / 1000) + 300
    return new SignJWT({ iss: url, exp, repository: 'kiln/site', repository_id: '4711', ...claims })
      .setProtectedHeader({ alg: 'RS256', kid: 'one' })
      .sign(key)
  }

  return {
    sign,
    tokenUrl: `${url}/token?api-version=2.0`,
    issuers: { github: { issuer: url, jwksUrl: `${url}/jwks` } },
    close: () => void server.close().closeAllConnections(),
  }
}
