#include "catalog/image_writer.hpp"

#include "catalog/words.hpp"

namespace shoebox::catalog {

void ImageWriter::add(std::int64_t source, const std::string& source_path, const ImageRecord& image) {
  const bool is_inside = image.path.starts_with(source_path);  // unless the host's name is not UTF-8
  const std::string_view path = std::string_view(image.path).substr(is_inside ? source_path.size() : 0);
  const std::int64_t file_count = std::count_if(image.files.begin(), image.files.end(), [](const FileRecord& file) {
    return file.type != type_name(FileType::dir);
  });
  database_.run("INSERT INTO image_rows VALUES(NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", source,
                std::int64_t{is_inside}, path, image.format, image.filesystem, image.label,
                unless(lower_case(image.label), fold_case(image.label)), image.author,
                unless(lower_case(image.author), fold_case(image.author)), image.size, ByteView(image.sha256),
                ByteView(image.files_sha256), std::int64_t{image.damaged}, file_count, names_.next_id(),
                std::int64_t{std::ssize(image.files)}, image.findings, image.details);

  const std::int64_t id = database_.last_row();
  std::int64_t number = 0;
  for (const FileRecord& file : image.files) add_file(id, ++number, file);
}

void ImageWriter::add_file(std::int64_t image, std::int64_t number, const FileRecord& file) {
  database_.run("INSERT INTO file_rows VALUES(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", names_.add(file.name_key),
                image, number, file.folder, std::int64_t{file.entry}, unless(file.name_key, file.name), file.name_key,
                file.type, file.size, file.load, ByteView(file.sha256), hash_key(file.sha256),
                ByteView(file.records_sha256), unless("", file.kind), text_id(file));
}

/// Equal texts are kept and indexed once.
std::optional<int> ImageWriter::text_id(const FileRecord& file) {
  if (file.text.empty()) return std::nullopt;
  Statement& known = database_.prepared("SELECT id FROM texts WHERE sha256 = ?").bind(ByteView(file.text_sha256));
  std::int64_t id = known.step() ? known.number(0) : 0;
  known.reset();

  if (id == 0) {
    database_.run("INSERT INTO texts VALUES(NULL, ?, ?)", ByteView(file.text_sha256), file.text);
    id = database_.last_row();
    database_.run("INSERT INTO text_index(rowid, words) VALUES(?, ?)", id, words_of(file.text));
  }
  return static_cast<int>(id);
}

std::int64_t ImageWriter::remove(std::int64_t source) {
  std::int64_t count = 0;
  Statement& images = database_.prepared("SELECT first_file, entries FROM image_rows WHERE source = ?").bind(source);
  for (; images.step(); ++count)
    database_.run("DELETE FROM file_rows WHERE id >= ?1 AND id < ?1 + ?2", images.number(0), images.number(1));
  database_.run("DELETE FROM image_rows WHERE source = ?", source);
  return count;
}

void ImageWriter::sweep() {
  flush();
  drop_dead_name_blocks(database_);

  // The index keeps no copy of the words, so it must be told them again to forget them.
  constexpr std::string_view unused = "FROM texts WHERE id NOT IN (SELECT text FROM file_rows WHERE text NOT NULL)";
  database_.define("words_of", words_of);
  database_.execute(str(
      "INSERT INTO text_index(text_index, rowid, words) SELECT 'delete', id, words_of(body) {0}; DELETE {0}", unused));
}

}  // namespace shoebox::catalog
