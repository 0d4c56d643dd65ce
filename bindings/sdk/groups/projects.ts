import { projects } from '../../../contracts/entities/projects.ts'
import { groupOf } from '../ambient.ts'

export const { Project, Issue, Comment } = groupOf(projects)
