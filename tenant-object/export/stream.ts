import type { EntityType, Values } from '../../contracts/entity/model.ts'

// Each writer loads on first use, so that a tenant's start-up pays for none of them.
const FORMATS = {
  json: { contentType: 'application/json', load: () => import('./json.ts') },
  csv: { contentType: 'text/csv; charset=utf-8', load: () => import('./csv.ts') },
  parquet: { contentType: 'application/vnd.apache.parquet', load: () => import('./parquet.ts') },
}

export type Format = keyof typeof FORMATS

/** A download that reads `entities` only as fast as the client takes it. */
export async function exportResponse(
  type: EntityType,
  format: Format,
  entities: Iterable<Values>,
): Promise<Response> {
  const { contentType, load } = FORMATS[format]
  const chunks = (await load()).write(type, entities)
  const encoder = new TextEncoder()
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      // A fast client would otherwise keep the tenant's one thread to itself.
      await new Promise((resolve) => setTimeout(resolve, 0))
      const { done, value } = chunks.next()
      if (done) controller.close()
      else controller.enqueue(typeof value === 'string' ? encoder.encode(value) : value)
    },
  })
  return new Response(body, {
    headers: {
      'content-type': contentType,
      'content-disposition': `attachment; filename="${type.name}.${format}"`,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
    },
  })
}
