import { type Expression, parseExpressionAt } from 'acorn'

const HANDLERS = new Set(
  'fetch scheduled queue email tail tailStream trace test connect'.split(' '),
)

/** What a top-level variable of an unminified esbuild bundle starts as, through any aliases. */
function initializerOf(bundle: string, name: string, hops = 0): Expression | undefined {
  const declared = new RegExp(`^var ${name.replaceAll('$', '\\$')} = `, 'm').exec(bundle)
  if (!declared || hops > 20) return undefined
  const start = declared.index + declared[0].length
  const value = parseExpressionAt(bundle, start, { ecmaVersion: 'latest', sourceType: 'module' })
  return value.type === 'Identifier' ? initializerOf(bundle, value.name, hops + 1) : value
}

function hasHandler(bundle: string, object: Expression | undefined): boolean {
  // What cannot be read may hold a handler, and is left as its author wrote it.
  if (object?.type !== 'ObjectExpression') return true
  return object.properties.some((property) => {
    if (property.type === 'SpreadElement') {
      const { argument } = property
      return hasHandler(
        bundle,
        argument.type === 'Identifier' ? initializerOf(bundle, argument.name) : argument,
      )
    }
    const { key } = property
    return HANDLERS.has(
      key.type === 'Identifier' ? key.name : key.type === 'Literal' ? String(key.value) : '',
    )
  })
}

/**
 * Whether a bundle's default export is an object of functions, or an implemented contract, and not
 * yet a Worker. It is read rather than run, so that other Workers do not carry `RPC()` for nothing.
 */
export function exportsBareObject(script: string, imported: string[] = []): boolean {
  const name = /([\w$]+) as default\b/.exec(script.slice(script.lastIndexOf('\nexport {')))?.[1]
  const bundle = [script, ...imported].join('\n')
  const value = name ? initializerOf(bundle, name) : undefined
  if (value?.type === 'CallExpression') {
    return value.callee.type === 'Identifier' && /^implement\d*$/.test(value.callee.name)
  }
  return !hasHandler(bundle, value)
}
