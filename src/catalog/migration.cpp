#include "catalog/migration.hpp"

#include "catalog/details.hpp"
#include "catalog/image_writer.hpp"

namespace shoebox::catalog {
namespace {

FileRecord file_of(const Statement& row) {
  return {.folder = row.text(0),
          .entry = static_cast<int>(row.number(1)),
          .name = row.text(2),
          .name_key = row.text(3),
          .type = row.text(4),
          .size = row.number(5),
          .load = row.is_null(6) ? std::nullopt : std::optional(static_cast<int>(row.number(6))),
          .sha256 = hash_from(row.blob(7))};
}

ImageRecord image_of(const Statement& row) {
  return {.path = row.text(0),
          .format = row.text(1),
          .filesystem = row.text(2),
          .label = row.text(3),
          .author = row.text(4),
          .size = row.number(5),
          .sha256 = hash_from(row.blob(6)),
          .files_sha256 = row.blob(7).bytes(),
          .damaged = row.number(8) != 0,
          .findings = row.text(9),
          .details = shorten_details(row.text(10), row.text(3), row.text(4))};
}

}  // namespace

void copy_version_1(Database& database) {
  ImageWriter writer(database);
  Statement files = database.statement(
      "SELECT folder, entry, name, name_key, type, size, load, sha256 FROM files WHERE image = ? ORDER BY number");
  Statement images = database.statement(
      "SELECT images.path, format, filesystem, label, author, images.size, sha256, files_sha256, damaged, findings, "
      "details, images.id, source, sources.path FROM images JOIN sources ON sources.id = source ORDER BY images.id");

  while (images.step()) {
    ImageRecord image = image_of(images);
    for (files.bind(images.number(11)); files.step();) image.files.push_back(file_of(files));
    writer.add(images.number(12), images.text(13), image);
  }
  writer.flush();
}

}  // namespace shoebox::catalog
