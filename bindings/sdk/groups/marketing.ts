import { marketing } from '../../../contracts/entities/marketing.ts'
import { groupOf } from '../ambient.ts'

export const { Campaign, Segment, Form } = groupOf(marketing)
