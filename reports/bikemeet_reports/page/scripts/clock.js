// The slider and the play button of a layer that has hours. The slider's first stop is the whole day.
"use strict";

function setUpClock(state) {
  const MILLISECONDS_AN_HOUR = 650;
  const FIRST_PLAYED = 5;
  const [slider, button, reading] = [byId("hour"), byId("play"), byId("hour-text")];
  let timer = null;

  const advance = () =>
    state.choose({ hour: state.hour === null ? FIRST_PLAYED : (state.hour + 1) % 24 }, "clock");

  function play(on) {
    clearInterval(timer);
    timer = on ? setInterval(advance, MILLISECONDS_AN_HOUR) : null;
    button.ariaLabel = on ? "Pause" : "Play the day";
    button.classList.toggle("playing", on);
    if (on) advance();
  }

  button.addEventListener("click", () => play(timer === null));
  slider.addEventListener("input", () => {
    play(false);
    state.choose({ hour: slider.valueAsNumber < 0 ? null : slider.valueAsNumber }, "clock");
  });
  addEventListener("beforeprint", () => play(false));
  state.watch(() => {
    byId("clock").hidden = !state.layer.dots.hours;
    if (byId("clock").hidden) play(false);
    slider.value = state.hour ?? -1;
    reading.textContent = slider.ariaValueText =
      state.hour === null ? "Whole day" : hourSpan(state.hour);
  });
}
