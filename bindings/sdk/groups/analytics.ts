import { analytics } from '../../../contracts/entities/analytics.ts'
import { groupOf } from '../ambient.ts'

export const { Event, Metric, Funnel, Goal } = groupOf(analytics)
