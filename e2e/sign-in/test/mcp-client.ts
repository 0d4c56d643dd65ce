import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'

/** The official MCP client, with all that it learns in OAuth kept in `saved`. */
export function mcpClient(url: string, redirectUrl: string, options = {}) {
  const saved: Record<string, never> & { authorizationUrl?: URL } = {}
  const keep = (name: string) => (value: unknown) => void Object.assign(saved, { [name]: value })
  const authProvider = {
    redirectUrl,
    clientMetadata: {
      client_name: 'Test <agent>',
      redirect_uris: [redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'none',
    },
    state: () => 'a state',
    redirectToAuthorization: keep('authorizationUrl'),
    clientInformation: () => saved.client,
    saveClientInformation: keep('client'),
    tokens: () => saved.tokens,
    saveTokens: keep('tokens'),
    codeVerifier: () => saved.verifier,
    saveCodeVerifier: keep('verifier'),
    discoveryState: () => saved.discovery,
    saveDiscoveryState: keep('discovery'),
  }
  const newTransport = () => new StreamableHTTPClientTransport(new URL(url), { authProvider })
  const client = new Client({ name: 'test', version: '1' }, options)
  return {
    client,
    transport: newTransport(),
    newTransport,
    saved,
    [Symbol.asyncDispose]: () => client.close(),
  }
}
