// What geoPaint, geoWrite and the photo manager store.
#pragma once

#include "machine/picture.hpp"
#include "volume/file.hpp"

namespace shoebox::geos {

/// By the class in its info block.
FileKind document_kind(const GeosFile& geos);

/// A painting or a scrap; or the scrap in one record, from 1, of an album or a geoWrite document.
std::optional<Picture> draw_document(const File& file, const GeosFile& geos, std::optional<int> record);
Picture draw_icon(const GeosFile& geos);

/// The pages of a geoWrite document, and then its header and footer.
std::string document_text(const GeosFile& geos);

}  // namespace shoebox::geos
