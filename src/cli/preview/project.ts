import {
  changeSettings,
  type Group,
  type GroupId,
  OutdatedRecord,
  patchSettings,
  projectOf,
  refresh,
  repair,
  type Settings,
  settingsTag,
  sourcePrefix,
} from '../../catalog/index.js';
import type { Diagnostic } from '../../dita/index.js';
import { mapOfQueryType } from '../../http/index.js';
import { checkLook } from '../config/check-look.js';
import { locateConfig } from '../config/locate.js';
import { type ProjectConfig, readConfig } from '../config/read.js';
import { ProjectConfigError } from '../config/source.js';
import { say } from '../terminal.js';
import type { Changes, WatchedFolder } from './watched-folder.js';

type MapNames = Parameters<typeof mapOfQueryType>[0];

/** One folder of a preview, with its project file. It keeps a group's catalog and settings in line with them. */
export class PreviewedProject {
  readonly folder: WatchedFolder;
  /** Changes whenever its pages may have. */
  version = '';
  readonly #name: string;
  readonly #directory: string;
  readonly #langFlag: string | undefined;
  /** The last one that could be read. */
  #config: ProjectConfig;
  #unreadable: ProjectConfigError | undefined;
  #fault: ProjectConfigError | undefined;
  #lookWarnings: Diagnostic[] = [];
  #names: MapNames | undefined;
  /** By the path of each map, the names of its usual filters. */
  #filters = new Map<string, string[]>();
  #stored = { of: {}, prefix: '', locations: new Map<string, string>() };

  constructor(name: string, directory: string, folder: WatchedFolder, langFlag: string | undefined) {
    this.#name = name;
    this.#directory = directory;
    this.folder = folder;
    this.#langFlag = langFlag;
    this.#config = readConfig(directory);
  }

  get id(): GroupId {
    return { lang: this.#langFlag ?? this.#config.lang ?? 'en', name: this.#name };
  }

  /** What is wrong in the project file, or else in its look. Either reaches every page. */
  get diagnostics(): Diagnostic[] {
    return this.#fault ? [this.#fault.diagnostic] : this.#lookWarnings;
  }

  /** Where each file is, by its key in the bucket. */
  locations(): ReadonlyMap<string, string> {
    const [prefix, of] = [sourcePrefix(this.id), this.folder.locations];
    if (this.#stored.of !== of || this.#stored.prefix !== prefix) {
      this.#stored = { of, prefix, locations: new Map([...of].map(([key, location]) => [prefix + key, location])) };
    }
    return this.#stored.locations;
  }

  /** The path of the map that an address names. */
  mapAt(queryType: string | undefined): string | undefined {
    return this.#names && queryType !== undefined ? mapOfQueryType(this.#names, queryType) : undefined;
  }

  usualFilters(map: string): readonly string[] {
    return this.#filters.get(map) ?? [];
  }

  rereadConfig(): void {
    this.#unreadable = faultIn(() => {
      this.#config = readConfig(this.#directory);
    });
  }

  async update(group: Group, changes: Changes): Promise<void> {
    if (changes === 'all' || !group.exists) while (!(await refresh(group)).done);
    else for (const key of changes) await repair(group, new OutdatedRecord(group.id, key), false);
    await this.#configure(group);
    this.version = JSON.stringify([group.state.version, [...this.#filters], this.diagnostics]);
  }

  /** An author sees everything, so the visibility is left alone. A faulty project file leaves the settings as they are. */
  async #configure(group: Group): Promise<void> {
    const project = projectOf(group);
    this.#names = project;
    let settings: Settings = group.settings;
    const unlocated = faultIn(() => {
      const { map, filters } = locateConfig(project, this.#config);
      const { title = null, look = null } = this.#config;
      this.#filters = new Map([...filters].map(([path, paths]) => [path, paths.map((each) => project.nameOf(each))]));
      settings = patchSettings(settings, { title, look, map: map === undefined ? null : project.nameOf(map) });
    });
    const fault = this.#unreadable ?? unlocated;
    if (fault && fault.message !== this.#fault?.message) say(fault.message);
    this.#fault = fault;
    this.#lookWarnings = await checkLook(project, this.#config);
    if (group.exists && (await settingsTag(settings)) !== (await settingsTag(group.settings))) {
      await changeSettings(group, () => settings, 'preview');
    }
  }
}

function faultIn(work: () => void): ProjectConfigError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof ProjectConfigError) return error;
    throw error;
  }
}
