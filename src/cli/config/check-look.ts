import { filesLoadedBy, filesOfStylesheet, missingFilesOfLook } from '../../catalog/index.js';
import type { Diagnostic, Project } from '../../dita/index.js';
import type { ProjectConfig } from './read.js';

/** A warning for each missing file that the look's stylesheet loads. */
export async function checkLook(project: Project, { look }: ProjectConfig): Promise<Diagnostic[]> {
  const files = await filesLoadedBy(look ?? undefined, async (path) =>
    project.kindOf(path) ? filesOfStylesheet(path, await project.read(path)) : [],
  );
  return missingFilesOfLook(project, files);
}
