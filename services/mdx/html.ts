import type { Element, ElementContent, Properties, Root } from 'hast'
import { raw } from 'hast-util-raw'
import { defaultSchema, type Schema, sanitize } from 'hast-util-sanitize'
import { toHtml } from 'hast-util-to-html'
import { problemAt } from './document.ts'

type Place = { line: number; column: number }

/** The parts of an ESTree expression that can be worked out without running it. */
interface Expression {
  type: string
  name?: string
  value?: unknown
  computed?: boolean
  object?: Expression
  property?: Expression
}

interface Code {
  data?: { estree?: { body: { expression: Expression }[] } }
}

interface MdxNode extends Code {
  type: string
  name?: string | null
  attributes?: { name?: string; value?: string | Code | null; position?: { start: Place } }[]
  children?: MdxNode[]
  position?: { start: Place }
}

// GitHub's rules, plus the marker for components and the classes that pages style by.
const SCHEMA: Schema = {
  ...defaultSchema,
  tagNames: [...(defaultSchema.tagNames ?? []), 'abbr', 'aside', 'figcaption', 'figure', 'mark'],
  attributes: {
    ...defaultSchema.attributes,
    '*': [...(defaultSchema.attributes?.['*'] ?? []), 'className', 'data*'],
  },
  strip: ['script', 'style'],
}

/** Renders MDX's tree as safe HTML. Workers cannot evaluate code, so only constants are filled in. */
export function renderHtml(tree: Root, frontmatter: Record<string, unknown>): string {
  function evaluate(expression: Expression | undefined, place: Place | undefined): unknown {
    if (expression?.type === 'Literal') return expression.value
    if (expression?.type === 'Identifier' && expression.name === 'frontmatter') return frontmatter
    if (expression?.type === 'MemberExpression') {
      const owner = Object(evaluate(expression.object, place))
      const { computed, property } = expression
      const key = String(computed ? evaluate(property, place) : property?.name)
      return Object.hasOwn(owner, key) ? owner[key] : undefined
    }
    throw problemAt(
      'html() runs no code, so it fills in only literals and `frontmatter.…`. Use compile().',
      place,
    )
  }

  function constantIn({ data }: Code, place: Place | undefined): unknown {
    const [statement] = data?.estree?.body ?? []
    return statement && evaluate(statement.expression, place)
  }

  function elementOf(node: MdxNode, name: string, children: ElementContent[]): Element {
    const isComponent = /^[A-Z_$]|\./.test(name)
    const properties: Properties = isComponent ? { dataComponent: name } : {}
    for (const { name: key, value, position } of node.attributes ?? []) {
      // The sanitiser would drop these anyway.
      if (key === 'style' || /^on[A-Z]/.test(key ?? '')) continue
      const place = position?.start ?? node.position?.start
      if (!key) return evaluate(undefined, place) as never
      const given = typeof value === 'object' && value ? constantIn(value, place) : (value ?? true)
      if (given === undefined || given === null) continue
      if (!isComponent) properties[key] = typeof given === 'boolean' ? given : textOf(given)
      else if (key !== 'component') properties[`data-${key.toLowerCase()}`] = textOf(given)
    }
    const wrapper = node.type === 'mdxJsxTextElement' ? 'span' : 'div'
    return { type: 'element', tagName: isComponent ? wrapper : name, properties, children }
  }

  function convert(node: MdxNode): ElementContent[] {
    if (node.type === 'mdxjsEsm') return []
    if (node.type === 'mdxFlowExpression' || node.type === 'mdxTextExpression') {
      const value = constantIn(node, node.position?.start)
      const isSilent = value === undefined || value === null || typeof value === 'boolean'
      return isSilent ? [] : [{ type: 'text', value: textOf(value) }]
    }
    if (!node.children) return [node as ElementContent]
    const children = node.children.flatMap(convert)
    if (!node.type.startsWith('mdxJsx')) return [{ ...(node as Element), children }]
    return node.name ? [elementOf(node, node.name, children)] : children
  }

  const children = (tree.children as MdxNode[]).flatMap(convert)
  // `raw` reads the tree as a browser would, so the sanitiser judges what a browser will see.
  const html = toHtml(sanitize(raw({ type: 'root', children }), SCHEMA))
  // Footnote ids arrive prefixed, and the sanitiser prefixes them again, but not the links to them.
  return html.replaceAll(' id="user-content-user-content-', ' id="user-content-').trim()
}

function textOf(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
