#pragma once

#include <QImage>

#include "app/gui/canvas/painting/picture.hpp"

// The whole drawing in a frame with a title block, dark on white whatever the window's palette.
namespace gibbsflow::gui::pfd {

/// At twice the size on screen, or less if that would be vast.
QImage imageOf(const Picture& picture, const QString& title);

/// The path's suffix gives the format: svg, png or pdf. Throws InputError.
void exportPicture(const Picture& picture, const QString& title, const std::filesystem::path& path);

}  // namespace gibbsflow::gui::pfd
