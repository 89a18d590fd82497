UPDATE {table} SET voyage = renames.new_id FROM renames WHERE voyage = renames.old_id
