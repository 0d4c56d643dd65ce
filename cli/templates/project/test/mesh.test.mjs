// `npm test` starts the mesh and runs this with its address and a key in the environment.
import assert from 'node:assert/strict'
import { test } from 'node:test'

const { HEADLESSLY_ENDPOINT, HEADLESSLY_TENANT, HEADLESSLY_API_KEY } = process.env

async function post(path, body = {}) {
  const response = await fetch(`${HEADLESSLY_ENDPOINT}/~${HEADLESSLY_TENANT}${path}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${HEADLESSLY_API_KEY}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  })
  return response.json()
}

test('a note is saved and read back', async () => {
  const { id } = await post('/api/notes/add', { text: 'Call the carrier.' })
  assert.deepEqual(await post('/api/notes/get', { id }), { id, text: 'Call the carrier.' })
})

test('a shipment is sent only once', async () => {
  const { $id } = await post('/Shipment', { code: crypto.randomUUID() })
  assert.equal((await post(`/Shipment/${$id}/send`)).status, 'Sent')
  assert.equal((await post(`/Shipment/${$id}/send`)).error, 'invalid_transition')
})
