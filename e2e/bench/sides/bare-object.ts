// A Worker in front of a Durable Object that reads one row, or writes a row and its event.
import { DurableObject } from 'cloudflare:workers'

export class Contacts extends DurableObject {
  sql = this.ctx.storage.sql

  constructor(ctx, env) {
    super(ctx, env)
    this.sql.exec(`CREATE TABLE IF NOT EXISTS contacts (id TEXT PRIMARY KEY, data TEXT);
      CREATE TABLE IF NOT EXISTS events (seq INTEGER PRIMARY KEY, target TEXT, data TEXT)`)
  }

  async fetch(request) {
    if (request.method === 'GET') {
      const id = request.url.slice(request.url.lastIndexOf('/') + 1)
      const { data } = this.sql.exec('SELECT data FROM contacts WHERE id = ?', id).one()
      return Response.json(JSON.parse(data))
    }
    const contact = { $id: crypto.randomUUID(), ...(await request.json()), createdAt: new Date() }
    const row = [contact.$id, JSON.stringify(contact)]
    this.ctx.storage.transactionSync(() => {
      this.sql.exec('INSERT INTO contacts VALUES (?, ?)', ...row)
      this.sql.exec('INSERT INTO events (target, data) VALUES (?, ?)', ...row)
    })
    return Response.json(contact, { status: 201 })
  }
}

export default { fetch: (request, env) => env.CONTACTS.getByName('acme').fetch(request) }
