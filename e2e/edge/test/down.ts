// A collector that is down: it has no methods, and refuses every request.
export default { fetch: () => new Response(null, { status: 503 }) }
