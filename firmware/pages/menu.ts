import { ITU_REGIONS } from '../bands/plan.ts';
import { openBands } from '../bands/registers.ts';
import { startDescribing } from '../controls/describe.ts';
import { openGroupsToScan, scanBand, scanBetweenVfos, scanSpan } from '../finding/scan.ts';
import { seekTowards } from '../finding/seek.ts';
import { sweep, toggleAudibleMeter } from '../finding/sweep.ts';
import { tour } from '../finding/tour.ts';
import type { Text } from '../language/text.ts';
import { storeStation, undoDelete } from '../memories/actions.ts';
import { openMemoriesToEdit } from '../memories/editing.ts';
import { openMemories, openOnNow } from '../memories/lists.ts';
import { pluginItems, SLEEP_TIMER } from '../plugins/face.ts';
import { sayNetworkAddress } from '../reception/network.ts';
import { hasSpeech, type Settings, VOICE_DETAILS, type VoiceDetail } from '../settings.ts';
import { soundMenu } from '../sound/menu.ts';
import { type Action, notify, type RadioState, withSettings } from '../state.ts';
import { recordItem } from '../tape/recording/menu.ts';
import { rewindItem } from '../tape/rewind.ts';
import { textMenu } from '../text/menu.ts';
import { sayTime } from '../time/time.ts';
import { alarmTime, fallAsleep } from '../time/timers.ts';
import { openEntry } from '../tuning/entry.ts';
import { modeName } from '../tuning/station.ts';
import { copyVfo, swapVfo } from '../tuning/vfo.ts';
import { sayEverything, sayFrames, sayLastNews, saySignal, spellName } from '../voice/answers.ts';
import { cwPitch, filter, setting, squelch, step, volume } from './adjustments.ts';
import { openHardware, sayAntenna } from './hardware.ts';
import { openBookmarks, openModes, openProfiles, openServers } from './lists.ts';
import { adjust, back, home, type Item, openList, submenu } from './page.ts';

/** The whole menu. Its order never changes and nothing is ever hidden, so a path can be learnt by heart. */
function menuItems(opening: RadioState): readonly Item[] {
  const { words } = opening;
  const { menu, finding, memories, time } = words;
  return [
    { label: words.pages.entryTitle, choose: openEntry },
    { label: menu.mode, value: (state) => modeName(state, state.tuning.mode), choose: openModes },
    adjust(filter(words)),
    adjust(squelch(words)),
    adjust(step(words)),
    adjust(volume(words)),
    { label: menu.mute, value: ({ isMuted }) => (isMuted ? words.on : words.off), choose: toggleMute },
    submenu(finding.title, [
      { label: finding.tour, choose: tour },
      { label: finding.seekUp, choose: seekTowards(1) },
      { label: finding.seekDown, choose: seekTowards(-1) },
      { label: finding.sweep, choose: sweep },
      {
        label: finding.meter,
        value: ({ isMeterAudible }) => (isMeterAudible ? words.on : words.off),
        choose: toggleAudibleMeter,
      },
    ]),
    submenu(finding.scan, [
      { label: finding.scanSpan, choose: scanSpan },
      { label: finding.scanBand, choose: scanBand },
      { label: finding.scanVfos, choose: scanBetweenVfos },
      { label: memories.title, choose: openGroupsToScan },
      adjust(
        setting('scanHoldSeconds', finding.holdTime, (seconds) =>
          seconds ? words.seconds(seconds) : finding.untilItEnds,
        ),
      ),
    ]),
    rewindItem(opening),
    recordItem(words),
    soundMenu(words),
    textMenu(words),
    submenu(memories.title, [
      { label: memories.recall, choose: openMemories },
      { label: memories.store, choose: (state) => storeStation(home(state)) },
      { label: memories.onNow, choose: openOnNow },
      { label: memories.edit, choose: openMemoriesToEdit },
      { label: memories.undo, choose: undoDelete },
      toggle('keysArePresets', memories.keysArePresets),
    ]),
    { label: menu.bookmarks, choose: openBookmarks },
    { label: menu.bands, choose: openBands },
    submenu(words.vfo.title, [
      { label: words.vfo.swap, value: ({ vfo }) => vfo.name, choose: swapVfo },
      { label: words.vfo.copy, choose: copyVfo },
    ]),
    { label: menu.profiles, choose: openProfiles },
    { label: menu.servers, choose: openServers },
    { label: menu.hardware, choose: openHardware },
    submenu(time.title, [
      { label: time.time, choose: sayTime },
      ...(opening.plugins[SLEEP_TIMER]?.items ?? []),
      toggle('isAlarmOn', time.alarm),
      adjust(alarmTime(words, 'hour')),
      adjust(alarmTime(words, 'minutes')),
      { label: time.standby, choose: fallAsleep },
    ]),
    submenu(menu.voice, [
      { label: menu.detail, value: ({ settings }) => menu.details[settings.voiceDetail], choose: openDetails },
      adjust(setting('wordsPerMinute', menu.rate, words.wordsPerMinute)),
      adjust(setting('voiceVolume', menu.voiceVolume)),
      adjust(setting('beepVolume', menu.beepVolume)),
      adjust(setting('stationUnderVoicePercent', menu.stationUnderVoice, words.percent)),
      toggle('saysFrequency', menu.sayFrequency),
      toggle('spellsPhonetically', menu.phonetic),
      { label: menu.morse, value: ({ settings }) => (settings.usesMorse ? words.on : words.off), choose: toggleMorse },
      adjust(setting('morseWordsPerMinute', menu.morseRate, words.wordsPerMinute)),
    ]),
    submenu(menu.settings, [
      adjust(cwPitch(words)),
      toggle('accelerates', menu.acceleration),
      toggle('largePrint', menu.largePrint),
      adjust(
        setting('menuTimeOutSeconds', menu.menuTimeOut, (seconds) => (seconds ? words.seconds(seconds) : words.off)),
      ),
      { label: words.bands.region, value: ({ settings }) => String(settings.region), choose: openRegions },
      toggle('failsOver', words.failover.title),
    ]),
    { label: menu.lock, choose: toggleLock },
    { label: menu.describe, choose: startDescribing },
    submenu(menu.information, [
      { label: menu.signal, choose: saySignal },
      { label: menu.sayEverything, choose: sayEverything },
      { label: menu.spellName, choose: spellName },
      { label: menu.antenna, choose: sayAntenna },
      { label: words.network.title, choose: sayNetworkAddress },
      { label: menu.frames, choose: sayFrames },
      { label: menu.lastMessage, choose: sayLastNews },
    ]),
    ...pluginItems(opening),
  ];
}

export const openMenu: Action = (state) => openList(state, state.words.menu.title, menuItems(state));
export const toggleMute: Action = (state) => ({ ...state, isMuted: !state.isMuted });
export const toggleLock: Action = (state) => ({ ...home(state), isLocked: !state.isLocked });

type Toggle = { [Name in keyof Settings]: Settings[Name] extends boolean ? Name : never }[keyof Settings];

function toggle(key: Toggle, label: Text): Item {
  return {
    label,
    value: ({ settings, words }) => (settings[key] ? words.on : words.off),
    choose: (state) => withSettings(state, { [key]: !state.settings[key] }),
  };
}

function openRegions(state: RadioState): RadioState {
  const { bands } = state.words;
  const items = ITU_REGIONS.map(
    (region): Item => ({
      label: bands.regions[region],
      isCurrent: region === state.settings.region,
      choose: (now) => withSettings(back(now), { region }),
    }),
  );
  return openList(state, bands.region, items);
}

/** Someone who chose it by mistake may not read Morse, so the way back is said in words. */
function toggleMorse(before: RadioState): RadioState {
  const after = withSettings(before, { usesMorse: !before.settings.usesMorse });
  if (!after.settings.usesMorse) return after;
  return notify(after, { kind: 'reply', text: after.words.menu.morseOn, isShown: true, isAlwaysSpoken: true });
}

function openDetails(state: RadioState): RadioState {
  const { menu } = state.words;
  const items = VOICE_DETAILS.map(
    (detail): Item => ({
      label: menu.details[detail],
      isCurrent: detail === state.settings.voiceDetail,
      choose: (now) => setDetail(now, detail),
    }),
  );
  return openList(state, menu.detail, items);
}

/** The last thing that the voice says is how to get it back. */
function setDetail(before: RadioState, voiceDetail: VoiceDetail): RadioState {
  const after = withSettings(before, { voiceDetail });
  if (hasSpeech(voiceDetail) || !hasSpeech(before.settings.voiceDetail)) return back(after);
  return notify(home(after), { kind: 'reply', text: after.words.menu.speechOff, isShown: true, isAlwaysSpoken: true });
}
