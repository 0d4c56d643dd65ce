import dns from 'node:dns'

// Browsers and curl take any name under .localhost for loopback. Node asks the system, which may
// not know that, so without this `crm.localhost` would fail in fetch and WebSocket.
const lookup = dns.lookup
dns.lookup = ((hostname: string, ...rest: unknown[]) =>
  Reflect.apply(lookup, dns, [
    /(^|\.)localhost$/i.test(hostname) ? '127.0.0.1' : hostname,
    ...rest,
  ])) as typeof lookup
