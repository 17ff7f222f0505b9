#include "app/gui/canvas/painting/export.hpp"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <algorithm>
#include <cmath>

#include "app/gui/canvas/painting/artist.hpp"
#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "core/base/text/files.hpp"

namespace gibbsflow::gui::pfd {
namespace {

constexpr int dotsPerInch = 96;

class Page {
 public:
  Page(const Picture& picture, const QString& title) : picture_(picture) {
    constexpr double margin = 24;
    if (!title.isEmpty()) lines_ = picture.lettering().wrap(title);
    lines_.push_back(picture.results() == Picture::Results::current ? QObject::tr("Process flow diagram")
                                                                    : QObject::tr("THE RESULTS ARE OUT OF DATE"));
    const QSizeF size = picture.lettering().noteSize(lines_) + QSizeF(2 * indent, 0);
    frame_ = grown(picture.draft().bounds, margin).toAlignedRect();
    frame_.adjust(0, 0, std::max(0.0, size.width() - frame_.width()), size.height());
    block_ = {frame_.bottomRight() - QPointF(size.width(), size.height()), size};
  }

  QRectF box() const { return grown(frame_, gridStep); }
  QSize size() const { return box().size().toSize(); }

  void paint(QPaintDevice& device, double scale) const {
    Artist artist(Inks::forPrint(), Artist::Medium::file);
    QPainter painter(&device);
    painter.scale(scale, scale);
    painter.translate(-box().topLeft());
    painter.fillRect(box(), artist.inks().paper);
    artist.paint(painter, picture_, box());
    painter.setPen(QPen(artist.inks().line, 1));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(frame_);
    painter.drawRect(block_);
    painter.setFont(picture_.lettering().font(Lettering::Style::note));
    QPointF at = block_.topLeft() + QPointF(Lettering::notePadding + indent, 2);
    for (const QString& line : lines_) {
      if (&line == &lines_.back()) painter.setPen(artist.inks().muted);
      painter.drawText(at += QPointF(0, Lettering::noteLineHeight), line);
    }
  }

 private:
  static constexpr double indent = 4;

  const Picture& picture_;
  QStringList lines_;  // of the title block
  QRectF frame_;
  QRectF block_;
};

void writeSvg(const Page& page, QIODevice& file) {
  QSvgGenerator svg;
  svg.setOutputDevice(&file);
  svg.setTitle(QObject::tr("Process flow diagram"));
  svg.setDescription(QObject::tr("Drawn by gibbsflow"));
  svg.setResolution(dotsPerInch);
  svg.setSize(page.size());
  svg.setViewBox(QRect({}, page.size()));
  page.paint(svg, 1);
}

void writePdf(const Page& page, const QString& title, QIODevice& file) {
  constexpr double longestSide = 190 * dotsPerInch;  // readers stop at 200 inches
  const double scale = std::min(1.0, longestSide / std::max(page.size().width(), page.size().height()));
  QPdfWriter pdf(&file);
  pdf.setTitle(title);
  pdf.setCreator("gibbsflow");
  pdf.setResolution(dotsPerInch);
  pdf.setPageSize(QPageSize(page.box().size() * scale / dotsPerInch, QPageSize::Inch, {}, QPageSize::ExactMatch));
  pdf.setPageMargins({});
  page.paint(pdf, scale);
}

}  // namespace

QImage imageOf(const Picture& picture, const QString& title) {
  constexpr double mostPixels = 50e6;
  constexpr double longestSide = 30'000;
  const Page page(picture, title);
  const QSizeF size = page.size();
  const double scale = std::min(
      {2.0, std::sqrt(mostPixels / size.width() / size.height()), longestSide / std::max(size.width(), size.height())});
  QImage image((size * scale).toSize(), QImage::Format_RGB32);
  image.fill(Qt::white);
  page.paint(image, scale);
  return image;
}

void exportPicture(const Picture& picture, const QString& title, const std::filesystem::path& path) {
  const QString suffix = qtPath(path.extension()).toLower();
  QBuffer file;
  file.open(QBuffer::WriteOnly);
  if (suffix == ".svg") {
    writeSvg(Page(picture, title), file);
  } else if (suffix == ".pdf") {
    writePdf(Page(picture, title), title, file);
  } else if (suffix != ".png") {
    throw InputError("", '"' + utf8(path.filename()) + "\": a drawing's name must end in .svg, .png or .pdf");
  } else if (!imageOf(picture, title).save(&file, "PNG")) {
    throw InputError("", "there is not enough memory for a picture of this size; export it as SVG or PDF");
  }
  writeFileAtomically(path, file.data().toStdString());
}

}  // namespace gibbsflow::gui::pfd
