import { dereference, type JsonSchema, takesFields } from '../contracts/json-schema.ts'
import type { Endpoint } from './catalog.ts'

/** Whether the input is no object, so that a URL or a tool call gives it as the field `input`. */
export function isWrapped({ inputSchema }: Endpoint): boolean {
  return inputSchema !== undefined && !takesFields(inputSchema)
}

/** The input that a set of named fields stands for. */
export function inputFromFields(endpoint: Endpoint, fields: Record<string, unknown>): unknown {
  return isWrapped(endpoint) ? fields.input : fields
}

/** The schema of those fields, which always has an object at its root. */
export function fieldsSchema(endpoint: Endpoint): JsonSchema {
  const { inputSchema = { properties: {} } } = endpoint
  const { $defs, ...schema } = inputSchema
  const root = isWrapped(endpoint)
    ? { properties: { input: schema } }
    : dereference(schema, inputSchema)
  return { ...root, type: 'object', ...($defs && { $defs }) }
}

/** Distinct names of at most 64 letters, digits, `_` and `-`, as tools and operations need. */
export function flatNames(paths: string[]): Map<string, string> {
  const plain = (path: string): string => path.replace(/[^\w-]/g, '_')
  const uses = Map.groupBy(paths, plain)
  return new Map(
    paths.map((path) => {
      const name = plain(path)
      const isFree = name.length <= 64 && (name === path || uses.get(name)?.length === 1)
      // A hash, unlike a counter, keeps the name when other procedures come and go.
      return [path, isFree ? name : `${name.slice(0, 56)}_${hash(path)}`]
    }),
  )
}

function hash(text: string): string {
  let sum = 0x811c9dc5
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193)
  return (sum >>> 0).toString(36)
}
