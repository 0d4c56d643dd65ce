import { readFileSync } from 'node:fs'
import { jsonc, readText, writeWhole } from './files.ts'

/** Sets one value in a JSON or JSONC file, keeping its comments and layout. An index of -1 appends. */
export function editJson(file: string, path: (string | number)[], value: unknown): void {
  const text = readText(file)
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  '
  const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent.length }
  const edited = jsonc.applyEdits(text, jsonc.modify(text, path, value, { formattingOptions }))
  writeWhole(file, readFileSync(file).includes('\r\n') ? edited.replaceAll('\n', '\r\n') : edited)
}
