#pragma once

#include "app/gui/document/document.hpp"

// Making, renaming and removing scenarios. Each is one undo step, and tells whether it was carried out.
namespace gibbsflow::gui {

/// It starts as a copy of the present one, and becomes the present one.
bool addScenario(Document& document, const QString& name);
/// These act on the present scenario.
bool renameScenario(Document& document, const QString& name);
bool removeScenario(Document& document);
bool returnToBase(Document& document, const std::vector<std::string>& tags);

/// Whether the present scenario sets this tag, or a group that holds it.
bool setByScenario(const Document& document, const std::string& tag);

/// The project as written, after `change` has turned `before`, which is it in this scenario, into `after`. Parameters
/// change in the scenario alone. Units, streams, the drawing and the studies are the same in all.
Project writtenAfter(Project written, const Registry& registry, const std::string& scenario, const Project& before,
                     const Project& after, const std::function<void(Project&)>& change);

}  // namespace gibbsflow::gui
