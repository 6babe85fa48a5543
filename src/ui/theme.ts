import { computed, signal } from "@preact/signals-core";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const isDark = signal(false);
const fontsLoaded = signal(false);

function setDark(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  isDark.value = dark;
}

export function toggleTheme(): void {
  setDark(!isDark.value);
}

/** Follows the system's theme, until the user picks the other. */
export function startTheme(): void {
  setDark(systemIsDark.matches);
  systemIsDark.addEventListener("change", () => setDark(systemIsDark.matches));
  void document.fonts.load('11px "Inter"').finally(() => {
    fontsLoaded.value = true;
  });
}

export interface CanvasStyle {
  readonly font: string;
  readonly text: string;
  readonly mutedText: string;
  readonly background: string;
  readonly histogram: string;
}

/** The style sheet's values for what is drawn on a canvas. Reading it makes a drawing follow the theme. */
export const canvasStyle = computed((): CanvasStyle => {
  void [isDark.value, fontsLoaded.value];
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string => style.getPropertyValue(`--${name}`);
  return {
    font: `${token("small")} ${token("font")}`,
    text: token("text"),
    mutedText: token("muted"),
    background: token("stage"),
    histogram: token("histogram"),
  };
});
