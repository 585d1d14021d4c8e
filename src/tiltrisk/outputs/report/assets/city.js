// The panel of the chosen city, at the chosen tilt.

function drawCity(study, {city, tilt}) {
  for (const label of byId("explorer").querySelectorAll(".tilt")) label.textContent = `${study.tilts[tilt]}°`;
  const [gti, risk] = [study.row("gti", city, tilt), study.row("risk", city, tilt)];
  const pick = study.value("least_risk", city, tilt);
  const models = study.models.map((name, index) => ({name, index, gti: gti[index], risk: risk[index], picked: index === pick}));
  const [value, low, high] = ["", "_low", "_high"].map((end) => study.value(`recommended${end}`, city, tilt));
  const overall = ["overall_low", "overall_high"].map((end) => study.value(end, city, tilt));

  describePlace(study, city);
  byId("recommended").textContent = fixed(value, 0);
  byId("recommended-range").textContent =
    `${fixed(overall[0], 0)} to ${fixed(overall[1], 0)} in nine real years of ten. ` +
    `From transposition alone, ${fixed(low, 0)} to ${fixed(high, 0)}.`;
  byId("pick").textContent = study.models[pick] ?? "none";
  byId("pick-detail").textContent = pick < 0 ? "" : `${fixed(gti[pick], 0)} kWh/m², with a risk of ${fixed(risk[pick], 1)} %.`;
  byId("firmness").textContent = firmnessOf(study, city, tilt);
  const optima = describeOptimum(study, city);
  describeTracker(study, city);
  byId("city-chart").replaceChildren(modelChart(models, value, [overall, [low, high]]));
  byId("city-models").replaceChildren(modelTable(models, optima));
  byId("city-software").replaceChildren(softwareTable(study, city, tilt));
}

function describePlace(study, city) {
  const text = (name) => study.texts[name][city];
  const number = (name) => study.numbers[name][city];
  const degrees = (name, signs) => `${fixed(Math.abs(number(name)), 2)}° ${signs[+(number(name) < 0)]}`;
  byId("city-name").textContent = text("city");
  byId("city-source").textContent = number("real") ? `real weather: ${text("source")}` : `${text("source")} weather`;
  byId("city-source").className = `badge ${number("real") ? "real" : "made-up"}`;
  const facts = [
    text("city"),
    countryName(text("country")),
    text("continent"),
    `${degrees("latitude", "NS")}, ${degrees("longitude", "EW")}`,
    `planes face ${number("azimuth")}° from north`,
    `GHI ${number("ghi")} and DHI ${number("dhi")} kWh/m² a year`,
  ];
  const parted = (texts) => texts.filter(Boolean).flatMap((fact) => [" · ", isolated(fact)]).slice(1);
  byId("city-place").replaceChildren(...parted(facts));
  byId("city-weather").replaceChildren("Weather: ", ...parted(["source", "source_detail", "credit"].map(text)));

  const warnings = study.warnings.filter(([about]) => about === city).map(([, message]) => message);
  if (!number("real")) warnings.unshift(`This city's weather is ${text("source")}: it is modelled, not observed.`);
  byId("city-warnings").replaceChildren(...warnings.map((message) => element("p", {class: "notice"}, message)));
}

// Returns each model's optimum tilt, or null if the city has none.
function describeOptimum(study, city) {
  const tilt = study.numbers.recommended_tilt?.[city] ?? NaN;
  if (Number.isNaN(tilt)) {
    byId("optimum").textContent = "none";
    byId("optimum-detail").textContent = "No optimum was found for this city.";
    return null;
  }
  const optima = study.cityRow("optimum_tilt", city);
  const [least, most] = d3.extent(optima).map((end) => fixed(end, 1));
  const [low, high, robust] = ["recommended_band_low", "recommended_band_high", "robust_tilt"].map((name) => fixed(study.numbers[name][city], 1));
  byId("optimum").textContent = `${fixed(tilt, 1)}°`;
  byId("optimum-detail").textContent = `Within 1 % from ${low}° to ${high}°. The models' optima run from ${least}° to ${most}°, and ${robust}° is safest under them all.`;
  return optima;
}

function describeTracker(study, city) {
  const kind = study.texts.tracker?.[city];
  byId("tracker").hidden = !kind;
  if (!kind) return;
  const [value, low, high] = ["recommended", "overall_low", "overall_high"].map((name) => fixed(study.numbers[`${name}_tracker`][city], 0));
  const gain = d3.format("+.1f")(study.numbers.recommended_tracker_gain[city]);
  byId("tracker-kind").textContent = kind;
  byId("tracked").textContent = value;
  byId("tracker-detail").textContent = `${low} to ${high} in nine real years of ten. ${gain} % on the best fixed tilt, if rows do not shade each other.`;
}

function firmnessOf(study, city, tilt) {
  const value = (name) => study.value(name, city, tilt);
  if (value("runner_up") < 0) return "There is no other model to compare it with.";
  const trials = {
    survives_albedo: "at albedo 0.1 and 0.4",
    survives_without_lowest: "without the lowest model",
    survives_without_highest: "without the highest model",
  };
  const said = (verb, survives) => {
    const which = Object.keys(trials).filter((name) => value(name) === survives).map((name) => trials[name]);
    return which.length ? `The pick ${verb} ${which.join(survives ? ", and " : ", nor ")}.` : "";
  };
  const outlier = study.models[value("outlier")];
  return [
    `The runner-up is ${study.models[value("runner_up")]}, ${fixed(value("runner_up_margin"), 2)} points behind.`,
    said("holds", 1),
    said("does not hold", 0),
    outlier ? `One outlier, ${outlier}, sets every other model's risk.` : "",
  ].join(" ");
}

function modelChart(models, value, ranges) {
  const width = chartWidth("city-chart");
  const chart = Plot.plot({
    width,
    height: 21 * models.length + 50,
    marginLeft: Math.min(width * 0.6, 16 + 6.4 * d3.max(models, (model) => model.name.length)),
    marginTop: 4,
    marginBottom: 40,
    style: CHART_STYLE,
    ariaLabel: "Each model's annual total against the two ranges. The table of models has the numbers.",
    x: {label: "kWh/m² a year", labelArrow: false, nice: true, ticks: width / 130, tickFormat: "~f"},
    y: {label: null, tickSize: 0, grid: true, domain: d3.sort(models, (model) => -model.gti).map((model) => model.name)},
    marks: [
      Plot.rect(ranges, {x1: ([low]) => low, x2: ([, high]) => high, fill: BLUE, fillOpacity: 0.1}),
      Plot.ruleX([value], {stroke: BLUE, strokeWidth: 1.5}),
      Plot.dot(models.filter((model) => !model.picked), {x: "gti", y: "name", r: 4, fill: "#566270"}),
      Plot.dot(models.filter((model) => model.picked), {x: "gti", y: "name", r: 6.5, fill: ORANGE}),
    ],
  });
  chart.setAttribute("role", "img");
  return chart;
}

function modelTable(models, optima) {
  const isNumber = [false, true, true, true];
  const rows = d3.sort(models, (model) => model.risk, (model) => !model.picked).map((model) => {
    const texts = [model.name, fixed(model.gti, 0), fixed(model.risk, 1), fixed(optima?.[model.index] ?? NaN, 1)];
    const row = tableRow(texts, isNumber);
    row.classList.toggle("picked", model.picked);
    return row;
  });
  return tableOf(headingCells(["Model", "Total (kWh/m²)", "Risk (%)", "Optimum (°)"], isNumber), rows);
}

function softwareTable(study, city, tilt) {
  const isNumber = [false, false, true, true];
  const signed = (name, index) => d3.format("+.1f")(study.row(name, city, tilt)[index]);
  const rows = study.software.map(({programs, model}, index) =>
    tableRow([programs, model, signed("from_pick", index), signed("from_recommended", index)], isNumber),
  );
  return tableOf(headingCells(["Programs", "Model", "From the pick (%)", "From the recom\u00admended (%)"], isNumber), rows);
}
