import { content } from '../../../contracts/entities/content.ts'
import { groupOf } from '../ambient.ts'

export const { Content, Asset, Site } = groupOf(content)
